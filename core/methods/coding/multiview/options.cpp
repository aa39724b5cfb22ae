#include "core/methods/coding/multiview/options.h"

#include "core/methods/coding/depth_coding_options.h"

namespace depthlens {

const OptionTable<MultiviewOptions>& multiview_option_table() {
    using Options = MultiviewOptions;
    static const OptionTable<Options> table{
        {&Options::qp, depth_coding_option("qp")},
        {&Options::sides,
         {.key = "sides",
          .label = "Side views",
          .help = "What is sent of a side view: all of it; what the base view does not see; or also what it "
                  "renders badly. Auto tries the first and the last.",
          .choices = {"whole", "disoccluded", "repaired", "auto"}}},
        {&Options::sharpens_depth,
         {.key = "sharpen",
          .label = "Sharpen depth",
          .help = "The decoder runs the two-stage filter on the depth, before it renders from it.",
          .choices = {"off", "on"}}},
        {&Options::unifies_depth,
         {.key = "unify",
          .label = "Unify depth",
          .help = "Make the views' depth maps agree before coding. For estimated depth.",
          .choices = {"off", "on"}}},
        {&Options::nonlinear,
         {.key = "nonlinear",
          .label = "Non-linear depth",
          .help = "Give near things finer steps; with auto, only where the mean level is 100 or more.",
          .choices = {"off", "on", "auto"}}},
        {&Options::models_noise,
         {.key = "noise-layer",
          .label = "Noise layer",
          .help = "Code the denoised views, and a model from which the decoder makes like noise. For sequences.",
          .choices = {"off", "on"}}},
        {&Options::depth_qp_offset,
         {.key = "depth-qp-offset",
          .label = "Depth QP +",
          .help = "What is added to the QP for the depth maps.",
          .min = -30,
          .max = 30,
          .advanced = true}},
        {&Options::period, depth_coding_option("period")},
        {&Options::block,
         {.key = "block",
          .label = "Block",
          .help = "The side of the squares in which side views are sent.",
          .min = 8,
          .max = 64,
          .step = 8,
          .unit = "px",
          .advanced = true}},
        {&Options::alpha, depth_coding_option("ndr-alpha")},
    };
    return table;
}

}  // namespace depthlens
