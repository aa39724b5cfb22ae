#pragma once

#include "core/verify/evidence.h"
#include "core/verify/forest.h"

namespace depthlens {

/// These come first. After them the detector has the neighbours' votes, and the repair has a proposal.
inline constexpr int place_feature_count = 34;

/// Describes the strip of `lanes` pixels from `start` to the right. `start.x` is a multiple of `lanes`.
/// Writes the place's features: the nearest steps, and what the surroundings are like.
void describe_place(const Evidence& evidence, const Belief& belief, cv::Point start, Features& features);

/// The same, and the neighbours' votes.
void describe_pixels(const Evidence& evidence, const Belief& belief, cv::Point start, Features& features);

/// Calls `work(start, chosen)` on all cores for each strip that has a pixel of `mask`; `chosen` is the mask there.
void for_each_strip(const cv::Mat1b& mask, const Context& context,
                    const std::function<void(cv::Point, const Lanes<uint8_t>&)>& work);

}  // namespace depthlens
