#pragma once

#include "core/methods/detection/evidence.h"
#include "core/methods/detection/forest.h"

namespace depthlens {

/// These come first. After them the detector has the neighbours' votes, and the repair has a proposal.
inline constexpr int place_feature_count = 34;

/// Describes the strip of `lanes` pixels from `start` to the right. `start.x` is a multiple of Evidence::cell.
/// Writes the place's features: the nearest steps, and what the surroundings are like.
void describe_place(const Evidence& evidence, const Belief& belief, cv::Point start, Features& features);

/// The same, and the neighbours' votes.
void describe_pixels(const Evidence& evidence, const Belief& belief, cv::Point start, Features& features);

/// Takes a strip's first pixel, and which of its pixels are wanted.
using StripWork = std::function<void(cv::Point, const Lanes<uint8_t>&)>;

/// Calls `work` on all cores, for strips that cover the mask's pixels in even rows, or in all rows.
void for_each_strip(const cv::Mat1b& mask, bool even_rows_only, const Context& context, const StripWork& work);

}  // namespace depthlens
