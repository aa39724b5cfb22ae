#pragma once

#include <opencv2/core.hpp>

namespace depthlens {

/// Means over areas. It halves the picture first while it can, as OpenCV does that many times faster than other ratios.
cv::Mat shrunk(const cv::Mat& picture, cv::Size size);

}  // namespace depthlens
