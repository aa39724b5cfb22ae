#include "core/methods/detection/methods.h"

#include "core/methods/detection/detector.h"
#include "core/methods/detection/verified_options.h"
#include "core/methods/misalignment/inspection.h"

namespace depthlens {

Detection verify(const MethodInput& input, const VerifiedOptions& options, const Context& context) {
    const TexturePtr& texture = input.frame.first().texture;
    const MapPtr confidence = input.cache.get<ScalarMap>({"confidence", {texture, input.depth}, {}}, [&] {
        const Evidence evidence(*texture, *input.depth, context);
        return confidence_map(find_uncertainty(evidence, built_in_verified_model(), context), input.depth->valid);
    });
    const cv::Mat1b bad = bad_pixels_of(confidence->values, options);
    // The paper's boundary region, so that the two detectors' rates can be compared.
    const InspectionPtr edges =
        inspect(input.frame, input.depth, bpr_option_table().read(input.detection), input.cache, {context.stop});
    return {bad, bad_point_rate(bad, *edges->boundary), confidence};
}

Method verified_detector() {
    const auto run = [](const MethodInput& input, const OptionValues& values, const Context& context) {
        return MethodResult{.detection = verify(input, verified_option_table().read(values), context)};
    };
    return {.id = "verified",
            .title = "Verified detector",
            .help =
                "This learned detector asks of each pixel whether the pixels of its colour round it agree with its "
                "depth. It matches no edges, so it has no pairs.",
            .needs_texture = true,
            .uses_detection = true,
            .defaults = verified_option_table().values(),
            .run = run,
            .group = MethodGroup::Detect};
}

MapPtr confidence_map(const cv::Mat1b& uncertainty, const cv::Mat1b& valid) {
    return std::make_shared<ScalarMap>(ScalarMap{
        .values = confidence_of(uncertainty, valid), .style = MapStyle::Magnitude, .range = ValueRange{0, 1}});
}

const OptionTable<VerifiedOptions>& verified_option_table() {
    static const OptionTable<VerifiedOptions> table{
        option(&VerifiedOptions::sensitivity, "sensitivity", "Sensitivity",
               "Higher makes the verified detector find more wrong pixels, and raise more false alarms.",
               {.step = 0.01}),
    };
    return table;
}

}  // namespace depthlens
