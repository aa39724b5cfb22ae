#pragma once

#include <vector>

#include "core/data/raster.h"

namespace depthlens {

/// PBM, PGM and PPM, as text or binary.
bool is_pnm(Bytes bytes);
Raster decode_pnm(Bytes bytes);
std::vector<uchar> encode_pgm(const cv::Mat& samples, int bits);

bool is_pfm(Bytes bytes);
Raster decode_pfm(Bytes bytes);
std::vector<uchar> encode_pfm(const cv::Mat1f& values);

}  // namespace depthlens
