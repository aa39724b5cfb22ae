#pragma once

#include "core/render/point_cloud.h"

namespace depthlens {

/// The second view's cloud, in the first camera's frame. Empty without a second depth map.
PointCloud other_cloud(const Frame& frame, const cv::Mat3b& colours, const CloudOptions& options, int stride = 1);

/// The cloud of one of a frame's depth maps as it is exported: with the texture's colours, and in the world's frame.
PointCloud world_cloud(const Frame& frame, const DepthMap& depth, const CloudOptions& options);

/// What the cloud's coordinates are, and what had to be assumed for them.
std::string describe_geometry(const Frame& frame, const DepthMap& depth);

}  // namespace depthlens
