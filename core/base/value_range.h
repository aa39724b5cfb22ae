#pragma once

#include <opencv2/core.hpp>

namespace depthlens {

struct ValueRange {
    double low = 0;
    double high = 0;

    double span() const { return high - low; }
    bool operator==(const ValueRange&) const = default;
};

/// The range of the finite values under `mask` (all, if it is empty), without the `tail` share at either end,
/// so that a few wild pixels do not decide it. Falls back on the full range where that leaves a single value.
ValueRange robust_range(const cv::Mat1f& values, const cv::Mat1b& mask, double tail = 0.005);

/// 1, 2 or 5 times a power of ten, and at least `least`.
double round_step(double least);

}  // namespace depthlens
