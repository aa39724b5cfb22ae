#pragma once

#include <span>

#include "core/base/context.h"
#include "core/data/frame.h"
#include "core/methods/noise/denoise_options.h"

// Still background noise reduction: section 3.8.1 of Stankiewicz's thesis.

namespace depthlens {

/// A frame with what the motion detector made of it.
struct SbnrFrame {
    Texture picture;
    cv::Mat1b moving;  ///< 255 or 0
    double sigma = 0;  ///< of the noise, as given or measured
};

/// How many later frames stage 3 looks at.
inline constexpr int sbnr_foresight = 2;

/// How many earlier frames the filter runs over: older ones would weigh under 2 %.
int sbnr_history(const SbnrOptions& options);

/// Stage 1, for the last of some successive frames of one size, of which the others are compared with it.
SbnrFrame detect_motion(std::span<const TexturePtr> frames, const SbnrOptions& options);

/// Stages 2 and 3, for `frames[now]`.
Texture filter_still_pixels(std::span<const SbnrFrame> frames, int now, const SbnrOptions& options,
                            const Context& context = {});

}  // namespace depthlens
