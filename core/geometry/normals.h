#pragma once

#include <opencv2/core.hpp>

#include "core/data/camera.h"

namespace depthlens {

/// Each pixel's unit normal in the camera's frame, facing the camera; zero where `z` is NaN. It is taken from the
/// neighbours at `reach` pixels without smoothing, so that noise and terraces show, and never across a depth edge.
cv::Mat3f surface_normals(const cv::Mat1f& z, Camera camera, int reach = 1);

}  // namespace depthlens
