#pragma once

#include <vector>

#include "core/data/raster.h"

namespace depthlens {

bool is_png(Bytes bytes);
Raster decode_png(Bytes bytes);

/// One or three channels of 8 or 16 bits.
std::vector<uchar> encode_png(const cv::Mat& samples);

}  // namespace depthlens
