#pragma once

#include "core/data/depth_map.h"

namespace depthlens {

/// The error of inverse depth beyond which a pixel is wrong: 1 px of disparity, 5 % of a distance, or 3 % of the span
/// of a map that gives neither.
struct Tolerance {
    static constexpr float share_of_distance = 0.05F, share_of_span = 0.03F;

    explicit Tolerance(const DepthMap& depth);

    float at(float inverse_depth) const { return absolute + relative * inverse_depth; }
    cv::Mat1f at(const cv::Mat1f& inverse_depth) const { return absolute + relative * inverse_depth; }

    float absolute = 0, relative = 0;
};

}  // namespace depthlens
