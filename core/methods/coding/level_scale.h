#pragma once

#include "core/base/value_range.h"
#include "core/data/depth_map.h"

namespace depthlens {

/// How inverse depth becomes a codec's levels: level = (inverse depth - origin) * gain, from 0 to 255.
struct LevelScale {
    double origin = 0;
    double gain = 1;

    /// An 8-bit map, and levels of up to 10 bits, keep their own numbers. Otherwise the levels span `inverse_depth`.
    static LevelScale for_encoding(const DepthEncoding& encoding, ValueRange inverse_depth);

    cv::Mat1f levels_of(const cv::Mat1f& inverse_depth) const { return (inverse_depth - origin) * gain; }
    cv::Mat1f inverse_depth_of(const cv::Mat1f& levels) const { return levels / gain + origin; }
};

/// The range that holds both; a range with low > high is empty.
ValueRange joined(ValueRange a, ValueRange b);
inline constexpr ValueRange no_range{INFINITY, -INFINITY};

/// From the least to the greatest under the mask, which may be empty; no_range if that leaves no pixel.
ValueRange full_range(const cv::Mat1f& values, const cv::Mat1b& mask = {});

/// A map without holes, with only such numbers as the encoding can store.
DepthMap depth_from_inverse_depth(const cv::Mat1f& inverse_depth, const DepthEncoding& encoding);

}  // namespace depthlens
