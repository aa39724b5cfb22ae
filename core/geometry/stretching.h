#pragma once

#include "core/data/depth_map.h"

namespace depthlens {

/// The map at another size, by nearest neighbour. A disparity is a distance in pixels, and grows with the picture.
DepthMap stretched(const DepthMap& depth, cv::Size size);

}  // namespace depthlens
