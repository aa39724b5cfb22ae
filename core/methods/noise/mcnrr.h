#pragma once

#include <span>

#include "core/base/context.h"
#include "core/data/frame.h"
#include "core/methods/noise/denoise_options.h"

namespace depthlens {

struct McnrrResult {
    Texture picture;
    cv::Mat1f motion;    ///< pixels to the adjacent frame
    cv::Mat1f averaged;  ///< how many frames went into each pixel
    cv::Mat1f restored;  ///< the share of the original that the refinement brought back
    double sigma = 0;    ///< of the noise, as given or measured
};

/// Motion-compensated noise reduction with refinement (section 3.8.2 of Stankiewicz's thesis) for `frames[now]`.
/// The frames are successive and of one size; all of them are used.
McnrrResult mcnrr(std::span<const TexturePtr> frames, int now, const McnrrOptions& options,
                  const Context& context = {});

}  // namespace depthlens
