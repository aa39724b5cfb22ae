#pragma once

#include "core/base/options.h"

namespace depthlens {

/// The parameters of Xiang, Yu and Chen's scheme. The first four are the paper's; it leaves the others open.
struct BprOptions {
    int window = 15;            ///< W, pixels
    int min_length = 5;         ///< Lmin, pixels
    int max_length = 30;        ///< Lmax, pixels
    double threshold = 0.125;   ///< Ts
    double alpha = 0.075;       ///< of eq. 5, per pixel
    double sigma = 1;           ///< of Canny's blur, pixels
    double low_ratio = 0.5;     ///< Canny's low threshold over its high one
    double min_step = 0.125;    ///< share of the map's range
    double max_contrast = 50;   ///< grey levels
    double edge_margin = 0.45;  ///< pixels
    int boundary_radius = 4;    ///< pixels
};

const OptionTable<BprOptions>& bpr_option_table();

}  // namespace depthlens
