#include "core/methods/noise/denoise_options.h"

namespace depthlens {
namespace {

OptionInfo sigma_option() {
    return {.key = "sigma",
            .label = "Sigma",
            .help = "The noise's strength in one colour channel; 0 measures it. Higher takes more change for noise.",
            .min = 0,
            .max = 50,
            .step = 0.25,
            .unit = "levels",
            .slider_max = 12};
}

}  // namespace

const OptionTable<SbnrOptions>& sbnr_option_table() {
    static const OptionTable<SbnrOptions> table{
        option(&SbnrOptions::cutoff, "cutoff", "Cut-off",
               "Of the low-pass filter, as a share of the frame rate. Lower removes more noise, and reads more frames.",
               {.min = 0.03, .max = 0.25, .step = 0.01}),
        {&SbnrOptions::sigma, sigma_option()},
        option(&SbnrOptions::window, "window", "Window", "Side of the square round a pixel in which motion is sought.",
               {.min = 3, .max = 31, .step = 2, .unit = "px", .advanced = true}),
        option(&SbnrOptions::compared_frames, "compared", "Frames",
               "How many earlier frames the motion detector compares with.", {.min = 1, .max = 8, .advanced = true}),
        option(&SbnrOptions::change_threshold, "change", "Change",
               "A pixel that differs by more has changed. It holds at a sigma of 2.25, and scales with sigma.",
               {.min = 1, .max = 64, .step = 0.5, .unit = "levels", .slider_max = 24, .advanced = true}),
        option(&SbnrOptions::count_threshold, "count", "Count",
               "A window with more changed pixels than this is moving.",
               {.min = 0, .max = 961, .slider_max = 81, .advanced = true}),
        option(&SbnrOptions::peak_threshold, "peak", "Peak",
               "A window is moving if one pixel differs by more. It holds at a sigma of 2.25, and scales with sigma.",
               {.min = 1, .max = 255, .step = 0.5, .unit = "levels", .slider_max = 60, .advanced = true}),
        option(&SbnrOptions::removes_artifacts, "repair", "Repair",
               "The third stage: fade to the original before a still pixel starts to move, so that it does not jump.",
               {.choices = {"no", "yes"}, .advanced = true}),
    };
    return table;
}

const OptionTable<McnrrOptions>& mcnrr_option_table() {
    static const OptionTable<McnrrOptions> table{
        option(&McnrrOptions::reach, "reach", "Reach", "How many frames each way are averaged. More remove more noise.",
               {.min = 1, .max = 7, .unit = "frames"}),
        {&McnrrOptions::sigma, sigma_option()},
        option(&McnrrOptions::block, "block", "Block", "Side of the blocks whose motion is followed.",
               {.min = 4, .max = 32, .step = 4, .unit = "px", .advanced = true}),
        option(&McnrrOptions::tolerance, "tolerance", "Match",
               "A block is averaged if its squared difference is at most this many times what noise alone gives.",
               {.min = 1, .max = 20, .step = 0.25, .slider_max = 6, .advanced = true}),
        option(&McnrrOptions::refines, "repair", "Repair",
               "The refinement: bring the original back where the average blurred a moving edge.",
               {.choices = {"no", "yes"}, .advanced = true}),
        option(&McnrrOptions::weight, "weight", "Weight",
               "The refinement's measure of a difference. Ours is its excess over the mean, in three sigmas. The "
               "thesis divides by sigma alone, which brings back most of the noise.",
               {.choices = {"excess", "thesis"}, .advanced = true}),
        option(&McnrrOptions::first_gate, "gate1", "Gate G",
               "The refinement ignores summed colour differences below this.",
               {.min = 0, .max = 64, .step = 0.5, .unit = "levels", .slider_max = 16, .advanced = true}),
        option(&McnrrOptions::second_gate, "gate2", "Gate N",
               "The refinement ignores differences that are smaller than this, by the weight's measure.",
               {.min = 0, .max = 5, .step = 0.1, .advanced = true}),
        option(&McnrrOptions::least_area, "area", "Area S",
               "The refinement ignores smaller patches. One stray pixel makes 9.",
               {.min = 1, .max = 500, .unit = "px", .slider_max = 100, .advanced = true}),
    };
    return table;
}

}  // namespace depthlens
