#include "core/pipeline/assessment.h"

#include "core/base/error.h"
#include "core/methods/misalignment/inspection.h"
#include "core/pipeline/run_method.h"

namespace depthlens {

OverlayData Assessment::overlay_data() const {
    if (!misalignment) return {.origins = origins.get()};
    OverlayData data{misalignment.get(), bad(), detector->id, pairs() != nullptr};
    data.origins = origins.get();
    if (comparison) {
        data.wrong = comparison->wrong;
        data.known = comparison->known;
    }
    return data;
}

AssessmentPtr assess(const Frame& frame, const DepthPtr& depth, const Recipe& recipe, StageCache& cache,
                     const Context& context, Thoroughness thoroughness, const FrameLookup& adjacent) {
    auto assessment = std::make_shared<Assessment>(Assessment{recipe.detector});
    if (frame.first().texture) {
        const InspectionPtr inspection =
            inspect(frame, depth, bpr_option_table().read(recipe.detection()), cache, context.part(0, 0.3));
        assessment->misalignment = inspection->misalignment;
        assessment->boundary = inspection->boundary;
        for (const Method* detector : detectors()) {
            // The paper's result comes with its edges.
            const bool is_free = detector == detectors().front();
            if (!is_free && detector != recipe.detector && thoroughness == Thoroughness::DrawnOnly) continue;
            const OptionValues& options = recipe.detector_settings.at(detector);
            const bool is_drawn = detector == recipe.detector;
            const MethodResultPtr result = run_method(*detector, {frame, depth, recipe.detection(), cache, adjacent},
                                                      is_drawn ? options : quickened(options),
                                                      is_free ? Context{context.stop} : context.part(0.3, 1));
            assessment->detections[detector] = *result->detection;
            if (is_drawn) assessment->drawn = result;
        }
    }
    if (!frame.truth() || depth == frame.truth()) return assessment;
    try {
        assessment->comparison = cache.get<Comparison>({"comparison", {depth, frame.truth()}, {}}, [&] {
            return std::make_shared<Comparison>(compare_with_truth(*depth, *frame.truth(), frame.first().camera));
        });
    } catch (const InputError& error) {
        assessment->comparison_failure = error.what();
    }
    return assessment;
}

}  // namespace depthlens
