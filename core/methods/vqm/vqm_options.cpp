#include "core/methods/vqm/vqm_options.h"

namespace depthlens {

const OptionTable<VqmOptions>& vqm_option_table() {
    static const OptionTable<VqmOptions> table{
        {&VqmOptions::mode,
         {.key = "mode",
          .label = "Mode",
          .help = "Full reference (fr) renders the second view and compares with it. No reference (nr) needs none, "
                  "but sees only roughness and flicker. With auto, fr is used if a second view is at the position.",
          .choices = {"auto", "fr", "nr"}}},
        {&VqmOptions::position, synthesis_option("position", false)},
        {&VqmOptions::follow_motion,
         {.key = "follow-motion",
          .label = "Motion",
          .help = "Follows the optical flow between frames, so that true motion counts less as flicker. "
                  "The paper does not.",
          .choices = {"no", "yes"}}},
        {&VqmOptions::alpha,
         {.key = "alpha",
          .label = "Alpha",
          .help = "The share of the depth range that an error from black to white stands for. Higher is stricter.",
          .min = 0.05,
          .max = 10,
          .step = 0.05,
          .slider_max = 4,
          .advanced = true}},
        {&VqmOptions::window,
         {.key = "window",
          .label = "Window",
          .help = "Width of the square in which SO, TO and TI are standard deviations.",
          .min = 3,
          .max = 31,
          .step = 2,
          .unit = "px",
          .slider_max = 15,
          .advanced = true}},
        {&VqmOptions::block,
         {.key = "block",
          .label = "Block",
          .help = "Without a reference, blocks of this width are expected to move as one.",
          .min = 2,
          .max = 64,
          .unit = "px",
          .slider_max = 20,
          .advanced = true}},
        {&VqmOptions::baseline, synthesis_option("baseline", true)},
        {&VqmOptions::filling, synthesis_option("fill", true)},
    };
    return table;
}

}  // namespace depthlens
