#pragma once

#include <opencv2/core.hpp>

namespace depthlens {

enum class FlowQuality { Fast, Fine };

/// For each pixel of `from`, the move to where `to` shows the same point, by dense inverse search (Kroeger et al.
/// 2016).
cv::Mat2f optical_flow(const cv::Mat1b& from, const cv::Mat1b& to, FlowQuality quality);

}  // namespace depthlens
