#pragma once

#include <span>

#include "core/data/method.h"

namespace depthlens {

/// Another frame's depth as this frame would have measured it.
struct WarpedFrame {
    cv::Mat1f inverse_depth;  ///< NaN where that frame has none, or does not show the same thing
    bool by_poses = false;    ///< they placed some of it, and optical flow the rest

    /// Whether it covers a fair part of the map, and mostly agrees with it.
    bool shows_the_scene_of(const DepthMap& depth) const;
};

/// Brings each of the other frames of `clip` onto the one at `now`. All have pictures and maps of one size and kind.
std::vector<WarpedFrame> warp_frames(std::span<const FrameDepth> clip, int now, StageCache& cache,
                                     const Context& context);

}  // namespace depthlens
