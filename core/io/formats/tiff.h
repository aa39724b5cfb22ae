#pragma once

#include <vector>

#include "core/io/formats/raster_stream.h"

namespace depthlens {

bool is_tiff(Bytes bytes);
Raster decode_tiff(Bytes bytes);

/// Each page is a frame; thumbnails and overviews are passed over.
RasterStreamPtr open_tiff(const Path& path);

/// One channel of CV_8U, CV_16U or CV_32F, uncompressed.
std::vector<uchar> encode_tiff(const cv::Mat& samples);

}  // namespace depthlens
