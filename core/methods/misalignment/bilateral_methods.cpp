#include "core/methods/misalignment/methods.h"

#include <fmt/format.h>

#include "core/methods/misalignment/edge_correction.h"

namespace depthlens {
namespace {

struct JbfOptions : BilateralKernel {
    JbfOptions() : BilateralKernel{.average = Average::Mean, .spread = Spread::Once} {}
    int rounds = 1;
};

/// The kernel's options, after those that only `Options` has.
template <class Options, class... Fields>
OptionTable<Options> kernel_table(Fields... own) {
    return {
        own...,
        option(&Options::average, "average", "Average",
               "The mean is the paper's, and blurs a step between like colours. The median, and the mean over the "
               "median's surface, are ours and keep it.",
               {.choices = {"mean", "median", "surface"}}),
        option(&Options::spread, "spread", "Spread",
               "Once is the paper's, and leaves what lies beyond the radius of any good pixel. Inwards is ours, and "
               "goes on from what it has filled.",
               {.choices = {"once", "inwards"}}),
        option(&Options::radius, "radius", "Radius", "Reach of the window from which a pixel is filled.",
               {.min = 1, .max = 32, .unit = "px", .slider_max = 16}),
        option(&Options::colour_sigma, "colour-sigma", "Colour",
               "How far a neighbour's colour may differ before it loses weight, in grey levels.",
               {.min = 1, .max = 255, .step = 0.5, .slider_max = 60}),
        option(&Options::space_sigma, "space-sigma", "Distance",
               "How far away a neighbour may be before it loses weight.",
               {.min = 0.5, .max = 32, .step = 0.5, .unit = "px", .slider_max = 16, .advanced = true}),
    };
}

const OptionTable<BilateralKernel>& fill_option_table() {
    static const auto table = kernel_table<BilateralKernel>();
    return table;
}

const OptionTable<JbfOptions>& jbf_option_table() {
    static const auto table = kernel_table<JbfOptions>(option(&JbfOptions::rounds, "rounds", "Rounds",
                                                              "How often bad pixels are detected and corrected.",
                                                              {.min = 1, .max = 10, .slider_max = 5}));
    return table;
}

MethodResult run_fill(const MethodInput& input, const OptionValues& values, const Context& context) {
    const BilateralKernel kernel = fill_option_table().read(values);
    return {{.depth = std::make_shared<DepthMap>(
                 fill_bilaterally(*input.frame.first().texture, *input.depth, {}, kernel, context))}};
}

MethodResult run_jbf(const MethodInput& input, const OptionValues& values, const Context& context) {
    const JbfOptions options = jbf_option_table().read(values);
    const EdgeCorrection correction = correct_edges(*input.frame.first().texture, *input.depth, options.rounds, options,
                                                    bpr_option_table().read(input.detection), context);
    MethodResult result{{.depth = std::make_shared<DepthMap>(correction.filled)}};
    result.stages.push_back({"filled", "Holes filled", result.content});
    int number = 0;
    for (const CorrectionRound& round : correction.rounds) {
        ++number;
        result.content = {.depth = std::make_shared<DepthMap>(round.depth)};
        result.stages.push_back({fmt::format("bad-{}", number),
                                 fmt::format("Bad pixels, round {}", number),
                                 {.map = ScalarMap::from_mask(round.bad)}});
        result.stages.push_back(
            {fmt::format("round-{}", number), fmt::format("After round {}", number), result.content});
    }
    return result;
}

}  // namespace

Method fill_method() {
    return {
        .id = "fill",
        .title = "Fill holes",
        .help = "Gives each missing pixel the depth of nearby pixels of like colour. Measured pixels stay as they are.",
        .needs_texture = true,
        .defaults = fill_option_table().values(),
        .run = run_fill};
}

Method jbf_method() {
    return {.id = "jbf",
            .title = "Fill, detect, correct",
            .help =
                "The correction of Xiang, Yu and Chen: fills the holes, finds the pixels between misaligned edges, and "
                "fills those anew.",
            .needs_texture = true,
            .uses_detection = true,
            .defaults = jbf_option_table().values(),
            .run = run_jbf};
}

}  // namespace depthlens
