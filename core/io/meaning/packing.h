#pragma once

#include "core/data/depth_map.h"

namespace depthlens {

/// A file's numbers as the map stores them.
cv::Mat1f unpacked(const cv::Mat1f& numbers, const Packing& packing);

/// The map with the gain and the offset of its packing taken out again. The order of the bits is left to
/// `in_bit_order`.
DepthMap as_in_file(const DepthMap& depth);

/// Whole numbers as the samples of a picture.
cv::Mat in_bit_order(const cv::Mat1f& numbers, int bits, BitOrder order);

/// A map of floating-point numbers of a stated kind, such as a caller holds in memory.
DepthMap map_of_kind(const cv::Mat1f& numbers, DepthKind kind);

/// The way back: metres, pixels, levels from 0 to 255, or a network's own numbers, with NaN where missing.
cv::Mat1f plain_values(const DepthMap& depth);

}  // namespace depthlens
