#pragma once

#include "core/data/method.h"

namespace depthlens {

struct SmoothOptions {
    double least_step = 5;  ///< per cent of the map's span of inverse depth
    int radius = 4;         ///< pixels
};

/// Averages each pixel with the measured ones of its own surface. Holes stay holes, and planes stay planes.
DepthMap smoothed_within_surfaces(const DepthMap& depth, const SmoothOptions& options, const Context& context = {});

Method smooth_method();

}  // namespace depthlens
