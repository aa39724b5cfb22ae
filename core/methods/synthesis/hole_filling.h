#pragma once

#include "core/geometry/warp.h"
#include "core/methods/synthesis/options.h"

namespace depthlens {

/// Gives each hole of a warped view the disparity of its background and, unless `filling` is None, a colour.
/// A hole that borders on guessed pixels becomes guessed too. Returns the holes.
cv::Mat1b fill_view_holes(DisparityView& view, HoleFilling filling, float edge_step, const Context& context = {});

}  // namespace depthlens
