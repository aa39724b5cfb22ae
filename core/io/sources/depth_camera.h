#pragma once

#include "core/io/sources/sidecars.h"

namespace depthlens {

/// The camera of depth maps of this size, posed in the colour camera's frame, if the flags or the files give it one
/// that differs from the colour camera. What was assumed goes to `notes`. Throws InputError.
std::optional<Camera> separate_depth_camera(const InputSpec& spec, const Sidecars& sidecars, const Camera& colour,
                                            cv::Size depth_size, std::vector<std::string>& notes);

}  // namespace depthlens
