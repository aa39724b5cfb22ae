#include "core/methods/coding/multiview/options.h"

#include "core/methods/coding/depth_coding_options.h"

namespace depthlens {

const OptionTable<MultiviewOptions>& multiview_option_table() {
    using Options = MultiviewOptions;
    static const OptionTable<Options> table{
        {&Options::qp, depth_coding_option("qp")},
        option(&Options::sides, "sides", "Side views",
               "What is sent of a side view: all of it; what the base view does not see; or also what it "
               "renders badly. Auto tries the first and the last.",
               {.choices = {"whole", "disoccluded", "repaired", "auto"}}),
        option(&Options::sharpens_depth, "sharpen", "Sharpen depth",
               "The decoder runs the two-stage filter on the depth, before it renders from it.",
               {.choices = {"off", "on"}}),
        option(&Options::unifies_depth, "unify", "Unify depth",
               "Make the views' depth maps agree before coding. For estimated depth.", {.choices = {"off", "on"}}),
        option(&Options::nonlinear, "nonlinear", "Non-linear depth",
               "Give near things finer steps; with auto, only where the mean level is 100 or more.",
               {.choices = {"off", "on", "auto"}}),
        option(&Options::models_noise, "noise-layer", "Noise layer",
               "Code the denoised views, and a model from which the decoder makes like noise. For sequences.",
               {.choices = {"off", "on"}}),
        option(&Options::depth_qp_offset, "depth-qp-offset", "Depth QP +",
               "What is added to the QP for the depth maps.", {.min = -30, .max = 30, .advanced = true}),
        {&Options::period, depth_coding_option("period")},
        option(&Options::block, "block", "Block", "The side of the squares in which side views are sent.",
               {.min = 8, .max = 64, .step = 8, .unit = "px", .advanced = true}),
        option(&Options::power_law, "law", "Law",
               "Of non-linear depth. The thesis's codec has the power law, with a gamma of 1.3 below QP 34, else 1.6.",
               {.choices = {"exponential", "power"}, .advanced = true}),
        option(&Options::plain_mid_levels, "mid-level", "Mid-levels",
               "The mid-level hypothesis that unifying runs: our smoothed one, or the thesis's plain one.",
               {.choices = {"smoothed", "plain"}, .advanced = true}),
        {&Options::alpha, depth_coding_option("ndr-alpha")},
    };
    return table;
}

}  // namespace depthlens
