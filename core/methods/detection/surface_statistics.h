#pragma once

#include <opencv2/core.hpp>

#include <array>

namespace depthlens {

struct Evidence;

/// Coarse planes that tell how a map was made: how rough and how streaked its surfaces are, and whether its steps are
/// sharp and lie on the colour's edges. They tell true leaves from a matcher's specks, which look alike at close range.
using SurfaceStatistics = std::array<cv::Mat1b, 10>;

/// Reads the evidence's heights and colours.
SurfaceStatistics surface_statistics(const Evidence& evidence);

}  // namespace depthlens
