#pragma once

#include <opencv2/core.hpp>

#include <string_view>

#include "core/base/files.h"
#include "core/data/camera.h"

namespace depthlens {

enum class KinectCamera { Depth, Colour };

/// A camera of an Azure Kinect's calibration.json, for the mode that gives pictures of this size. It is posed in the
/// depth camera's frame. Throws InputError.
Camera kinect_camera(const Path& path, std::string_view calibration, KinectCamera which, cv::Size size);

}  // namespace depthlens
