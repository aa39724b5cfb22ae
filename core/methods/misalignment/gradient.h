#pragma once

#include <opencv2/core.hpp>

#include <cmath>
#include <vector>

#include "core/base/context.h"

namespace depthlens {

struct Gradient {
    cv::Mat2s values;  ///< along x and y

    const int16_t* row(int y) const { return values.ptr<int16_t>(y); }

    float magnitude(int x, int y) const {
        const auto gx = static_cast<float>(values(y, x)[0]);
        const auto gy = static_cast<float>(values(y, x)[1]);
        return std::sqrt(gx * gx + gy * gy);
    }

    /// Of the magnitudes, rounded down; those above `ceiling` count as it. From a million pixels on, it takes one part
    /// of each row, in turns.
    std::vector<int> histogram(int ceiling, const Context& context) const;
};

/// Sobel after a Gaussian blur; of three channels, the strongest at each pixel. `rows_of` gives a band of the
/// picture, as 8-bit colour or 16-bit signed numbers. Working in bands keeps the data in the processor's cache.
Gradient gradient_of(cv::Size size, double sigma, const Context& context,
                     const std::function<cv::Mat(cv::Range)>& rows_of);

}  // namespace depthlens
