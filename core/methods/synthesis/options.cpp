#include "core/methods/synthesis/options.h"

#include <stdexcept>

namespace depthlens {

const OptionTable<SynthesisOptions>& synthesis_option_table() {
    static const OptionTable<SynthesisOptions> table{
        option(&SynthesisOptions::position, "position", "Position",
               "Where the virtual camera stands, in baselines: 0 is the input, and 1 is one baseline to the right "
               "or the calibrated second camera. Negative goes the other way.",
               {.min = -4, .max = 4, .step = 0.01}),
        option(&SynthesisOptions::filling, "fill", "Holes",
               "What shows where no camera saw anything: black, the background beside it in its row, or a smooth "
               "blend of the background all round it.",
               {.choices = {"none", "background", "hierarchical"}}),
        option(&SynthesisOptions::convergence, "convergence", "Converge",
               "The distance that stays in place as the camera shifts, in the unit of the depth's distances. "
               "0 keeps the cameras parallel.",
               {.min = 0, .max = 100000, .step = 0.05, .slider_max = 10, .advanced = true}),
        option(&SynthesisOptions::baseline, "baseline", "Baseline",
               "The length of one baseline, in the unit of the depth's distances. 0 takes the camera's, or assumes "
               "one. A disparity map or two calibrated cameras have their own.",
               {.min = 0, .max = 10000, .step = 0.005, .slider_max = 0.5, .advanced = true}),
        option(&SynthesisOptions::second_view, "second-view", "2nd view",
               "Whether a second view with depth is a source too. With auto it is, except at its own position, "
               "where it is the reference.",
               {.choices = {"auto", "no", "yes"}, .advanced = true}),
        option(&SynthesisOptions::geometry, "geometry", "Geometry",
               "Shift pixels along their rows, or project them between full cameras. With auto, cameras are used "
               "if both are calibrated.",
               {.choices = {"auto", "shift", "cameras"}, .advanced = true}),
        option(&SynthesisOptions::grow, "grow", "Grow",
               "How far the foreground grows before it moves, so that its outline does not stay behind as a ghost. "
               "0 shows the depth's edges as they are.",
               {.min = 0, .max = 8, .unit = "px", .advanced = true}),
        option(&SynthesisOptions::soften, "soften", "Soften",
               "Smooths the jagged outlines where one surface covers another in the new view.",
               {.choices = {"no", "yes"}, .advanced = true}),
    };
    return table;
}

OptionInfo synthesis_option(std::string_view key, bool advanced) {
    const OptionValues values = synthesis_option_table().values();
    for (OptionInfo info : values.infos()) {
        info.advanced = advanced;
        if (info.key == key) return info;
    }
    throw std::out_of_range("no such option of view synthesis");
}

}  // namespace depthlens
