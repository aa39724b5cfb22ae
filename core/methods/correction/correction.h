#pragma once

#include "core/methods/detection/weighing.h"

namespace depthlens {

struct AutoOptions : EvidenceOptions {
    enum class Fill { No, Near, All };

    double strength = 0.5;  ///< 0..1; 0 changes no measured pixel
    Fill fill_holes = Fill::Near;
    bool upsample = true;
};

const OptionTable<AutoOptions>& auto_option_table();

struct Correction {
    DepthMap depth;
    cv::Mat1b uncertainty;  ///< about the observed map, as weighed_uncertainty gives it
};

/// Mends the map by the neighbouring frames, then by its own pixels, then by the second view, and fills its holes.
Correction correct_depth(const Observations& seen, const AutoOptions& options = {},
                         const VerifiedModel& model = built_in_verified_model(), const Context& context = {});

/// The one-view step alone, with what the detector says of its result.
JudgedDepth mended_by_colour(const Texture& texture, const DepthMap& depth, const VerifiedModel& model,
                             double strength = 0.5, const Context& context = {});

/// The second view's estimate after that step.
DepthMap mended_estimate(const Observations& seen, const VerifiedModel& model, const Context& context = {});

/// 255 where both maps have a value, and one might be right and the other wrong.
cv::Mat1b notably_different(const DepthMap& depth, const DepthMap& other);

}  // namespace depthlens
