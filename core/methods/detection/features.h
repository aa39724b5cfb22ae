#pragma once

#include "core/methods/detection/evidence.h"
#include "core/methods/detection/forest.h"

namespace depthlens {

/// A pixel's features are of its place, then the neighbours' votes, then the surface's shape. A proposal's follow.
inline constexpr int place_feature_count = 34, vote_feature_count = 32, pixel_feature_count = 95;

/// Describes the strip of `lanes` pixels from `start` to the right. `start.x` is a multiple of Evidence::cell.
void describe_pixels(const Evidence& evidence, const Belief& belief, cv::Point start, Features& features);

/// Features that are known for every pixel beforehand, a plane each.
using FeaturePlanes = std::vector<cv::Mat1b>;

void describe_pixels(const FeaturePlanes& planes, cv::Point start, Features& features);

/// The forest's probability at the mask's pixels, and 0 elsewhere.
cv::Mat1b probabilities_of(const Forest& forest, const FeaturePlanes& planes, const cv::Mat1b& mask,
                           const Context& context);

/// Writes a strip's values where `chosen` is 255.
void store_chosen(const Lanes<uint8_t>& values, const Lanes<uint8_t>& chosen, cv::Point start, cv::Mat1b& plane);

/// Takes a strip's first pixel, and which of its pixels are wanted.
using StripWork = std::function<void(cv::Point, const Lanes<uint8_t>&)>;

/// Calls `work` on all cores, for strips that cover the mask's pixels in even rows, or in all rows.
void for_each_strip(const cv::Mat1b& mask, bool even_rows_only, const Context& context, const StripWork& work);

}  // namespace depthlens
