#pragma once

#include "core/methods/opinions/frame_warp.h"
#include "core/methods/opinions/opinion.h"

namespace depthlens {

/// What a frame and its neighbours agree on.
struct FrameConsensus {
    /// The mean of the measurements near their median, where those are at least two, and half of all.
    Opinion opinion;
    cv::Mat1b includes_own;  ///< 255 where the frame's own is among them
};

/// Takes at most `most_warped_frames`.
FrameConsensus consensus_of(const DepthMap& own, std::span<const WarpedFrame> others, const Context& context);

inline constexpr int most_warped_frames = 16;

}  // namespace depthlens
