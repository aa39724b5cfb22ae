#include "core/pipeline/assessment.h"

#include "core/base/error.h"

namespace depthlens {

OverlayData Assessment::overlay_data() const {
    if (!inspection) return {};
    OverlayData data{inspection->misalignment.get(), bad(), detector};
    if (comparison) {
        data.wrong = comparison->wrong;
        data.known = comparison->known;
    }
    return data;
}

AssessmentPtr assess(const Frame& frame, const DepthPtr& depth, const Recipe& recipe, StageCache& cache,
                     const Context& context, Thoroughness thoroughness) {
    auto assessment = std::make_shared<Assessment>(Assessment{recipe.detector});
    if (frame.view.texture) {
        assessment->inspection =
            inspect(frame, depth, bpr_option_table().read(recipe.detection), cache, context.part(0, 0.3));
        if (thoroughness == Thoroughness::Everything || recipe.detector == Detector::Verified) {
            assessment->verification = verify(frame, depth, verified_option_table().read(recipe.verification),
                                              *assessment->inspection->boundary, cache, context.part(0.3, 1));
        }
    }
    if (!frame.truth || depth == frame.truth) return assessment;
    try {
        assessment->comparison = cache.get<Comparison>({"comparison", {depth, frame.truth}, {}}, [&] {
            return std::make_shared<Comparison>(compare_with_truth(*depth, *frame.truth, frame.view.camera));
        });
    } catch (const InputError& error) {
        assessment->comparison_failure = error.what();
    }
    return assessment;
}

}  // namespace depthlens
