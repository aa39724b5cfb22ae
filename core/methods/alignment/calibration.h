#pragma once

#include <string>

#include "core/data/frame.h"
#include "core/methods/alignment/motion.h"

namespace depthlens {

inline constexpr int calibration_version = 1;

/// The depth camera that would have put the view's depth where `motion` moves it, posed in the colour camera's frame.
/// A small turn of that camera about its x or y axis comes out as a shift of its centre.
Camera depth_camera_after(const DepthMotion& motion, const View& view);

/// A camera file with both cameras, as docs/cameras.md describes it.
std::string calibration_text(const Camera& colour, const Camera& depth);

}  // namespace depthlens
