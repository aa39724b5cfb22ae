#pragma once

#include <opencv2/core.hpp>

#include <algorithm>

namespace depthlens {

/// The value between pixels. A place outside takes the border's.
inline float bilinear(const cv::Mat1f& values, cv::Point2f place) {
    const float x = std::clamp(place.x, 0.F, static_cast<float>(values.cols - 1)),
                y = std::clamp(place.y, 0.F, static_cast<float>(values.rows - 1));
    const int left = static_cast<int>(x), top = static_cast<int>(y);
    const int right = std::min(left + 1, values.cols - 1), bottom = std::min(top + 1, values.rows - 1);
    const float across = x - static_cast<float>(left), down = y - static_cast<float>(top);
    const auto row = [&](int at) { return values(at, left) + across * (values(at, right) - values(at, left)); };
    return row(top) + down * (row(bottom) - row(top));
}

}  // namespace depthlens
