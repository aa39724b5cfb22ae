#pragma once

#include "core/base/context.h"
#include "core/data/frame.h"

namespace depthlens {

struct BaselineOptions {
    int radius = 7;            ///< pixels
    double colour_sigma = 15;  ///< grey levels; the guided filter's epsilon is its square
};

// OpenCV's filters, to compare with. Holes stay holes. The median cannot be stopped while OpenCV is at work.

DepthMap weighted_median_filter(const Texture& texture, const DepthMap& depth, const BaselineOptions& options = {},
                                const Context& context = {});

DepthMap guided_filter(const Texture& texture, const DepthMap& depth, const BaselineOptions& options = {},
                       const Context& context = {});

}  // namespace depthlens
