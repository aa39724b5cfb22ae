#pragma once

#include "core/base/context.h"
#include "core/data/frame.h"

namespace depthlens {

/// Fills every hole, unless the map has no measurement at all. A missing pixel looks in eight directions for measured
/// ones, chooses the surface that is close, alike in colour and rather far, and continues that surface alone.
DepthMap fill_by_colour(const Texture& texture, const DepthMap& depth, const Context& context = {});

}  // namespace depthlens
