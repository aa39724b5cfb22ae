#pragma once

#include <vector>

#include "core/io/formats/raster_stream.h"

namespace depthlens {

bool is_tiff(Bytes bytes);

/// Pixels with GDAL's no-data value are NaN, in CV_32F samples. Where white is zero, only a texture is inverted.
Raster decode_tiff(Bytes bytes, Purpose purpose);
/// Each page is a frame; thumbnails and overviews are passed over.
RasterStreamPtr open_tiff(const Path& path, Purpose purpose);

/// One channel of CV_8U, CV_16U or CV_32F, uncompressed.
std::vector<uchar> encode_tiff(const cv::Mat& samples);

}  // namespace depthlens
