#pragma once

#include "core/io/formats/raster_stream.h"

namespace depthlens {

bool is_zip(Bytes start);

RasterStreamPtr open_npy(const Path& path, Purpose purpose);

/// Unless `array` names one, takes the one that is named for the purpose, or the only one that fits it.
RasterStreamPtr open_npz(const Path& path, Purpose purpose, const std::string& array);

/// Little-endian floats of the shape (height, width).
std::vector<uchar> encode_npy(const cv::Mat1f& numbers);

}  // namespace depthlens
