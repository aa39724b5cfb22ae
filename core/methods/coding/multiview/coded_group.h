#pragma once

#include "core/methods/coding/level_scale.h"
#include "core/methods/coding/multiview/noise_layer.h"
#include "core/methods/coding/nonlinear_depth.h"
#include "core/video/video_codec.h"

namespace depthlens {

/// What holds for a whole coded sequence.
struct MultiviewHeader {
    cv::Size size;
    int frames = 0;
    int period = 1;  ///< frames in every group but the last
    double frames_per_second = 30;
    int block = 32;  ///< pixels
    CodedRig rig;
    bool sharpens_depth = false;  ///< by the two-stage filter, after decoding

    int group_count() const { return (frames + period - 1) / period; }
    int frames_in(int group) const { return std::min(period, frames - group * period); }
};

struct CodedView {
    CodedVideo texture, depth;  ///< both empty if no block is sent
    LevelScale scale;
    Deviations deviations;  ///< empty for linear depth
    cv::Mat1b uses;         ///< a BlockUse for each block, in all frames of the group; empty if the view is whole
    CodedVideo shade;       ///< one picture of shade_of; may be empty

    size_t stream_bytes() const { return bytes_of(texture) + bytes_of(depth) + bytes_of(shade); }
    DepthCurve curve() const { return {deviations.empty() ? DepthLaw::Linear : DepthLaw::Vector, 1, deviations}; }
};

/// Successive frames of all views, which decode without any other group.
struct CodedGroup {
    std::vector<CodedView> views;
    CodedVideo noise_energy;               ///< empty without a noise layer
    std::vector<NoiseEnvelope> envelopes;  ///< one for each of its pictures
};

}  // namespace depthlens
