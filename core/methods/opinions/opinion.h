#pragma once

#include <vector>

#include "core/data/depth_map.h"

namespace depthlens {

/// Another depth for a map's pixels, from evidence that the map was not made of, with what speaks for and against it.
struct Opinion {
    DepthMap depth;                 ///< in the map's encoding
    std::vector<cv::Mat1b> planes;  ///< features for a forest; a change to them is a new version of the model
};

/// Values from 0 to `full` as a feature. The square root spends the 8 bits on the small ones.
cv::Mat1b root_plane(const cv::Mat1f& values, double full);

/// The same from -`full` to `full`, with 0 in the middle.
cv::Mat1b signed_plane(const cv::Mat1f& values, double full);

/// The mean in a square.
template <class Plane>
Plane box_mean(const Plane& plane, int side);

}  // namespace depthlens
