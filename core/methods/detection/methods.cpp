#include "core/methods/detection/methods.h"

#include "core/base/stage_cache.h"
#include "core/methods/detection/verified_options.h"
#include "core/methods/detection/weighing.h"
#include "core/methods/misalignment/inspection.h"

namespace depthlens {

namespace {

struct Confidence {
    MapPtr map;
    EvidenceUsed used;
    std::vector<std::string> remarks;
};

}  // namespace

MethodResult verify(const MethodInput& input, const VerifiedOptions& options, const Context& context) {
    StageCache::Key key{
        "confidence", {input.depth}, verified_option_table().values({EvidenceOptions(options)}).numbers()};
    for (const View& view : input.frame.views) key.inputs.push_back(view.texture);
    const auto confidence = input.cache.get<Confidence>(key, [&] {
        const VerifiedModel& model = built_in_verified_model();
        const Observations seen = observe(input, options, context.part(0, 0.7));
        return std::make_shared<Confidence>(
            Confidence{confidence_map(uncertainty_of(seen, model, context.part(0.7, 1)), seen.depth.valid), seen.used,
                       seen.remarks});
    });
    const cv::Mat1b bad = bad_pixels_of(confidence->map->values, options);
    // The paper's boundary region, so that the two detectors' rates can be compared.
    const InspectionPtr edges =
        inspect(input.frame, input.depth, bpr_option_table().read(input.detection), input.cache, {context.stop});
    return {.remarks = confidence->remarks,
            .detection = Detection{bad, bad_point_rate(bad, *edges->boundary, input.depth->valid), confidence->map},
            .evidence = confidence->used};
}

Method verified_detector() {
    const auto run = [](const MethodInput& input, const OptionValues& values, const Context& context) {
        return verify(input, verified_option_table().read(values), context);
    };
    return {.id = "verified",
            .title = "Verified detector",
            .help =
                "This learned detector asks of each pixel whether the pixels of its colour round it agree with its "
                "depth, and so do the second view and the neighbouring frames where there are any. It matches no "
                "edges, so it has no pairs.",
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

}  // namespace depthlens
