#include "core/methods/detection/verification.h"

#include "core/methods/detection/detector.h"

namespace depthlens {

VerificationPtr verify(const Frame& frame, const DepthPtr& depth, const VerifiedOptions& options,
                       const cv::Mat1b& boundary, StageCache& cache, const Context& context) {
    verified_option_table().validate(options);
    const TexturePtr& texture = frame.view.texture;
    const MapPtr confidence = cache.get<ScalarMap>({"confidence", {texture, depth}, {}}, [&] {
        const Evidence evidence(*texture, *depth, context);
        return confidence_map(find_doubt(evidence, built_in_verified_model(), context), depth->valid);
    });
    const cv::Mat1b bad = bad_pixels_of(confidence->values, options);
    const BadPointRate rate = bad_point_rate(bad, boundary.empty() ? cv::Mat1b(bad.size(), 0) : boundary);
    return std::make_shared<Verification>(Verification{confidence, bad, rate});
}

MapPtr confidence_map(const cv::Mat1b& doubt, const cv::Mat1b& valid) {
    return std::make_shared<ScalarMap>(
        ScalarMap{.values = confidence_of(doubt, valid), .style = MapStyle::Magnitude, .range = ValueRange{0, 1}});
}

}  // namespace depthlens
