#pragma once

#include "core/data/depth_map.h"

namespace depthlens {

/// How a depth map follows the one before it, over the pixels that both measure. NaN where there are none.
struct Steadiness {
    cv::Mat1f change;          ///< absolute, in inverse depth
    double correlation = NAN;  ///< Pearson's, of inverse depth: table 13 of Stankiewicz's thesis
    double mean_change = NAN;
};

/// The maps have one size. A constant map correlates by 1 with its equal, and otherwise by 0.
Steadiness steadiness(const DepthMap& before, const DepthMap& now);

}  // namespace depthlens
