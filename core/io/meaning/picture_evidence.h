#pragma once

#include <opencv2/core.hpp>

#include "core/data/frame.h"

namespace depthlens {

// What a colour picture says about the depth that is meant to go with it. `numbers` is NaN where missing.

/// The numbers with NaN for 0, which mostly means missing.
cv::Mat1f without_zeros(const cv::Mat& samples);

/// The correlation between where the depth steps and where the colour changes, seen coarsely, so that a few pixels of
/// misalignment do not count.
double edge_agreement(const cv::Mat1f& numbers, const Texture& picture);

/// Whether one reading's edge agreement is so much better than the other's that it cannot be chance.
inline bool agrees_clearly_better(double one, double other) {
    return one > 0.15 && one > other + 0.1 && one > 1.5 * other;
}

/// Whether the picture is only the depth through a colour map, as networks' scripts save beside their output.
bool is_preview_of(const cv::Mat1f& numbers, const Texture& picture);

}  // namespace depthlens
