#pragma once

#include "core/data/method.h"

namespace depthlens {

struct SharpenOptions {
    int radius = 5;         ///< pixels: about the width of the ramps
    double least_step = 5;  ///< per cent of the map's span of inverse depth
};

/// Gives each pixel on a ramp between two surfaces the depth of the one that it is closer to. Slopes stay slopes.
DepthMap with_sharp_steps(const DepthMap& depth, const SharpenOptions& options, const Context& context = {});

Method sharpen_method();

}  // namespace depthlens
