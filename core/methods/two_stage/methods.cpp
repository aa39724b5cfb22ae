#include "core/methods/two_stage/methods.h"

#include "core/methods/two_stage/two_stage_filter.h"

namespace depthlens {
namespace {

Method tsf_method(Segmentation segmentation, std::string_view id, std::string_view title, std::string_view help) {
    const auto run = [segmentation](const MethodInput& input, const OptionValues& values, const Context& context) {
        const TsfResult result = two_stage_filter(*input.depth, segmentation, tsf_option_table().read(values), context);
        return MethodResult{
            {.depth = std::make_shared<DepthMap>(result.depth)},
            {{"reliable-1", "Reliable, stage 1", {.map = ScalarMap::from_mask(result.first_reliable)}},
             {"stage-1", "After stage 1", {.depth = std::make_shared<DepthMap>(result.first_stage)}},
             {"reliable-2", "Reliable, stage 2", {.map = ScalarMap::from_mask(result.second_reliable)}}}};
    };
    return {.id = id, .title = title, .help = help, .defaults = tsf_option_table().values(), .run = run};
}

}  // namespace

Method tsf1_method() {
    return tsf_method(Segmentation::MeanMean, "tsf1", "Two-stage filter 1 (mean, mean)",
                      "Sharpens the steps of compressed depth, without the colour image. Splits each window at its "
                      "mean, and takes each side's mean.");
}

Method tsf2_method() {
    return tsf_method(Segmentation::MeanMedian, "tsf2", "Two-stage filter 2 (mean, median)",
                      "Sharpens the steps of compressed depth, without the colour image. Splits each window at its "
                      "mean, and takes each side's median.");
}

Method tsf3_method() {
    return tsf_method(Segmentation::OtsuMedian, "tsf3", "Two-stage filter 3 (Otsu, median)",
                      "Sharpens the steps of compressed depth, without the colour image. Splits each window by Otsu's "
                      "method, and takes each side's median. The paper's best variant.");
}

}  // namespace depthlens
