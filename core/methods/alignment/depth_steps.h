#pragma once

#include <span>
#include <vector>

#include "core/base/value_range.h"
#include "core/data/depth_map.h"

namespace depthlens {

/// A place where one surface ends before another.
struct DepthStep {
    cv::Point2f place;
    cv::Point2f normal;       ///< from the near side to the far one
    float inverse_depth = 0;  ///< of the near side, with which an outline moves
    float weight = 0;
    int direction = 0;  ///< of the normal, as EdgeEvidence counts them
};

/// At most `most` steps, from all over the map as it is at `size`. `span` is its inverse_depth_span.
/// A hole in a surface has none. Across a shadow, the step is at the near side's rim.
std::vector<DepthStep> find_depth_steps(const DepthMap& depth, ValueRange span, cv::Size size, size_t most);

/// At most `most` of them, evenly spaced along the sum of the weights, so that weak steps are the first to go.
std::vector<DepthStep> thinned(std::span<const DepthStep> steps, size_t most);

/// Where a place is when its picture gets another size.
cv::Point2f resized_place(cv::Point2f place, cv::Size from, cv::Size to);

/// The map at another size, by nearest neighbour. Its numbers keep their unit.
DepthMap resampled_depth(const DepthMap& depth, cv::Size size);

/// A size of this shape with about so many pixels, unless `size` has fewer.
cv::Size at_most(cv::Size size, double pixels);

}  // namespace depthlens
