#pragma once

#include "core/methods/misalignment/gradient.h"

namespace depthlens {

/// Canny's last two steps: 255 for each peak of the gradient that is above `high`, or above `low` and linked to such a
/// one. It gives the pixels of cv::Canny with the Euclidean magnitude, but branches far less.
cv::Mat1b linked_peaks(const Gradient& gradient, double low, double high, const Context& context = {});

}  // namespace depthlens
