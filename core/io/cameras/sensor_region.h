#pragma once

#include "core/data/camera.h"

namespace depthlens {

/// A calibration describes the whole sensor. The pictures are its region of interest, and then binned. As in ROS, an
/// empty region and a bin of 0 mean neither.
Camera as_delivered(Camera camera, cv::Rect region, cv::Size bin);

}  // namespace depthlens
