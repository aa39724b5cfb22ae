#pragma once

#include "core/base/context.h"
#include "core/data/frame.h"
#include "core/scenes/scene.h"

namespace depthlens {

/// What `camera` sees at a time: anti-aliased colour, and the exact depth of the ray through each pixel's centre,
/// in metres along the axis and missing where it meets nothing. Lens distortion is left out.
/// Throws InputError if the camera has no size or no focal length.
View render(const Scene& scene, const Camera& camera, double seconds, const Context& context);

}  // namespace depthlens
