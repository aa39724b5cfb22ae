#pragma once

#include <opencv2/core.hpp>

#include "core/base/context.h"

namespace depthlens {

/// The picture after baseline JPEG at a quality of 1 to 100.
cv::Mat1b through_jpeg(const cv::Mat1b& picture, int quality);

/// The picture after JPEG 2000 (the 9/7 wavelet) at `ratio` to 1.
cv::Mat1b through_jpeg2000(const cv::Mat1b& picture, double ratio, const Context& context = {});

}  // namespace depthlens
