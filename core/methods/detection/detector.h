#pragma once

#include "core/methods/detection/features.h"
#include "core/methods/detection/verified_model.h"
#include "core/methods/detection/verified_options.h"

namespace depthlens {

/// One pass of the detector: what it believes at the outset, and which pixels it judges.
struct Pass {
    Belief belief;
    cv::Mat1b pixels;

    /// Calls `work(start, chosen)` as for_each_strip does, then `copy(pixel, twin)` for the pixels in skipped rows.
    void visit(const Evidence& evidence, const Context& context, const StripWork& work,
               const std::function<void(cv::Point, cv::Point)>& copy) const;
};

/// Of a copy with one pixel for each element of the coarse planes. A disparity keeps its numbers.
Evidence reduced_evidence(const Texture& texture, const DepthMap& depth);

/// Judges all of that copy.
Pass overview_pass(const Evidence& reduced);

/// What that pass makes of it. It is 0 where missing.
cv::Mat1b overview_of(const Evidence& reduced, const VerifiedModel& model, const Context& context = {});

/// With the model's overview.
Evidence evidence_for(const Texture& texture, const DepthMap& depth, const VerifiedModel& model,
                      const Context& context = {});

/// Judges every few rows, near depth steps and where the overview has doubts, and distrusts the pixels on a step.
Pass first_pass(const Evidence& evidence);

/// Judges again the pixels that the first pass has not cleared.
Pass second_pass(const Evidence& evidence, const cv::Mat1b& uncertainty);

/// The first pass's verdict, spread to the rows that it skips. Elsewhere the overview's stands.
cv::Mat1b first_uncertainty(const Evidence& evidence, const Forest& forest, const Context& context = {});

/// For each pixel the probability that its depth is wrong, with 255 for certainty. 0 where missing.
cv::Mat1b find_uncertainty(const Evidence& evidence, const VerifiedModel& model, const Context& context = {});

/// The uncertainty from 0 to 1, with NaN where missing.
cv::Mat1f confidence_of(const cv::Mat1b& uncertainty, const cv::Mat1b& valid);

/// 255 where the confidence is high enough to call the pixel bad.
cv::Mat1b bad_pixels_of(const cv::Mat1f& confidence, const VerifiedOptions& options);

}  // namespace depthlens
