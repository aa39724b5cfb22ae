#include "core/methods/two_stage/methods.h"

#include "core/base/on_demand.h"
#include "core/methods/two_stage/tsf_options.h"
#include "core/methods/two_stage/two_stage_filter.h"

namespace depthlens {
namespace {

Method tsf_method(Segmentation segmentation, std::string_view id, std::string_view title, std::string_view help) {
    const auto run = [segmentation](const MethodInput& input, const OptionValues& values, const Context& context) {
        const TsfResult result = two_stage_filter(*input.depth, segmentation, tsf_option_table().read(values), context);
        const auto mask = [](const cv::Mat1b& set) {
            return on_demand([set] { return LayerContent{.map = ScalarMap::from_mask(set)}; });
        };
        const auto first_stage = [make = result.first_stage] {
            return LayerContent{.depth = std::make_shared<DepthMap>(make())};
        };
        return MethodResult{LayerContent{.depth = std::make_shared<DepthMap>(result.depth)},
                            {{.key = "reliable-1", .name = "Reliable, stage 1", .make = mask(result.first_reliable)},
                             {.key = "stage-1", .name = "After stage 1", .make = on_demand(first_stage)},
                             {.key = "reliable-2", .name = "Reliable, stage 2", .make = mask(result.second_reliable)}}};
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

const OptionTable<TsfOptions>& tsf_option_table() {
    static const OptionTable<TsfOptions> table{
        option(&TsfOptions::radius, "radius", "L",
               "Reach of the first stage's window. The paper takes 8, and 4 for lightly compressed depth.",
               {.min = 1, .max = 32, .unit = "px", .slider_max = 16}),
        option(&TsfOptions::solver, "solver", "Solver",
               "Fast global smoothing approximates the second stage; the sparse solver is exact and slower.",
               {.choices = {"fgs", "sparse"}}),
        option(&TsfOptions::first_lambda, "lambda1", "Lambda 1",
               "Largest difference between neighbours that the first stage leaves alone.",
               {.min = 0, .max = 32, .step = 0.25, .unit = "levels", .slider_max = 10, .advanced = true}),
        option(&TsfOptions::second_lambda, "lambda2", "Lambda 2",
               "Largest difference between neighbours that the second stage takes as measured.",
               {.min = 0, .max = 32, .step = 0.25, .unit = "levels", .slider_max = 10, .advanced = true}),
        option(&TsfOptions::variance, "variance", "Variance",
               "Sigma squared of the smoothness weights, in levels squared. Higher smooths across higher steps.",
               {.min = 0.5, .max = 200, .step = 0.5, .slider_max = 50, .advanced = true}),
        option(&TsfOptions::smoothness, "smoothness", "Smoothness",
               "The paper's alpha: the weight of smoothness against the measured values.",
               {.min = 0, .max = 10, .step = 0.01, .slider_max = 2, .advanced = true}),
        option(&TsfOptions::pull_digits, "pull-digits", "Pull digits",
               "An unreliable pixel holds on to its value with a weight of 10 to the minus this. Lower keeps more "
               "thin objects.",
               {.min = 0, .max = 8, .step = 0.5, .advanced = true}),
        option(&TsfOptions::sweeps, "sweeps", "Sweeps", "How often the fast solver runs over the rows and the columns.",
               {.min = 1, .max = 5, .advanced = true}),
    };
    return table;
}

}  // namespace depthlens
