#include "core/methods/misalignment/bpr_options.h"

namespace depthlens {

const OptionTable<BprOptions>& bpr_option_table() {
    static const OptionTable<BprOptions> table{
        option(&BprOptions::window, "window", "W",
               "Width of the search window. Misalignments of up to half of it are found.",
               {.min = 5, .max = 101, .step = 2, .unit = "px", .slider_max = 23}),
        option(&BprOptions::min_length, "lmin", "Lmin",
               "Shortest edge segment. Shorter ones count as noise and are left out.",
               {.min = 3, .max = 200, .unit = "px", .slider_max = 29, .at_most = "lmax"}),
        option(&BprOptions::max_length, "lmax", "Lmax",
               "Longest edge segment. Long segments match more surely; short ones follow curves better.",
               {.min = 3, .max = 400, .unit = "px", .slider_max = 80}),
        option(&BprOptions::threshold, "ts", "Ts",
               "Similarity that a pair of edges must exceed. Higher keeps fewer, surer pairs.",
               {.min = 0, .max = 1, .step = 0.005, .slider_max = 0.9}),
        option(&BprOptions::alpha, "alpha", "Alpha", "How fast the spatial similarity falls with distance, per pixel.",
               {.min = 0, .max = 1, .step = 0.005, .slider_max = 0.3, .advanced = true}),
        option(&BprOptions::sigma, "sigma", "Blur", "Sigma of the Gaussian blur before edge detection.",
               {.min = 0.5, .max = 5, .step = 0.1, .unit = "px", .advanced = true}),
        option(&BprOptions::low_ratio, "low-ratio", "Low ratio",
               "Canny's low threshold as a share of the high one. Lower follows faint edges further.",
               {.min = 0.1, .max = 1, .step = 0.05, .advanced = true}),
        option(&BprOptions::min_step, "min-step", "Least step",
               "Smallest depth step that can start an edge, as a share of the map's range.",
               {.min = 0.005, .max = 0.5, .step = 0.005, .advanced = true}),
        option(&BprOptions::max_contrast, "max-contrast", "Contrast cap",
               "Stronger texture edges count as this strong in Otsu's threshold, so that bold print cannot hide "
               "faint outlines.",
               {.min = 5, .max = 255, .advanced = true}),
        option(&BprOptions::edge_margin, "edge-margin", "Margin",
               "A pixel this close to the texture edge shows both surfaces, and is never called bad.",
               {.min = 0.05, .max = 2, .step = 0.05, .unit = "px", .advanced = true}),
        option(&BprOptions::boundary_radius, "boundary-radius", "Boundary",
               "Reach of the band round the depth edges over which the boundary rate is taken.",
               {.min = 1, .max = 50, .unit = "px", .slider_max = 15, .advanced = true}),
    };
    return table;
}

}  // namespace depthlens
