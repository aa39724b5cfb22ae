#pragma once

#include "core/base/options.h"
#include "core/geometry/side_views.h"

namespace depthlens {

struct MlhOptions {
    int precision = 4;  ///< 2 or 4: the parts into which a step is divided
    int window = 5;
    double step = 0;        ///< pixels between the input's levels; 0 to measure it
    bool smoothed = false;  ///< ours: the levels found are then averaged within each surface
};

const OptionTable<MlhOptions>& mlh_option_table();

struct MlhResult {
    DepthMap depth;        ///< if it is of integers, on a scale that holds the new levels
    cv::Mat1b unit_steps;  ///< the input's
    cv::Mat1b accepted;    ///< the pixels that took a mid-level in some round
    double step = 1;       ///< as given or measured
};

/// Refinement by the mid-level hypothesis: section 3.7 of Stankiewicz's thesis. `sides` has at least one view.
MlhResult refine_by_mid_levels(const Texture& texture, const DepthMap& depth, const SideViews& sides,
                               const MlhOptions& options, const Context& context = {});

}  // namespace depthlens
