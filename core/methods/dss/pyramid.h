#pragma once

#include <opencv2/core.hpp>

#include "core/base/context.h"

namespace depthlens {

/// DSS's next scale: a Gaussian and a bicubic halving, rounded after each pass as its authors' 8-bit images are.
cv::Mat1b next_dss_scale(const cv::Mat1b& image, const Context& context = {});

}  // namespace depthlens
