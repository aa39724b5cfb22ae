#pragma once

#include "core/geometry/point_cloud.h"

namespace depthlens {

/// Whether a map is one of the frame's side views'.
bool is_of_side_view(const Frame& frame, const DepthMap& depth);

/// The view that a map lines up with: a side view's own, or else the first.
const View& view_of(const Frame& frame, const DepthMap& depth);

/// A side view's cloud, in the first camera's frame.
PointCloud side_cloud(const Frame& frame, const DepthMap& depth, const cv::Mat3b& colours, const CloudOptions& options,
                      int stride = 1);

/// The cloud of one of a frame's depth maps as it is exported: with the texture's colours, and in the world's frame.
PointCloud world_cloud(const Frame& frame, const DepthMap& depth, const CloudOptions& options);

/// What the cloud's coordinates are, and what had to be assumed for them.
std::string describe_geometry(const Frame& frame, const DepthMap& depth);

}  // namespace depthlens
