#pragma once

#include "core/data/frame.h"

namespace depthlens {

/// A view's depth in metres, NaN where missing. Throws InputError if its kind and camera do not give metres.
cv::Mat1f metres_of(const View& view);

/// A view's depth in the kind, scale and range of `like`, but in floating point, neither rounded nor clipped.
/// Throws InputError as metres_of does, and if `like` needs a baseline or a range that is not there.
DepthMap exact_depth_like(const View& view, const DepthEncoding& like);

}  // namespace depthlens
