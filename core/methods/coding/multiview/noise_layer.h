#pragma once

#include "core/methods/coding/multiview/version_1.h"
#include "core/methods/coding/multiview/views.h"

// Section 6.3.1 of the thesis: the noise that was taken out of the views, as one model for all of them.

namespace depthlens {

using dlmv_1::noise_block, dlmv_1::noise_filter_order;

/// The spectral envelope: log-area ratios of an all-pole filter along rows, then of one along columns.
using NoiseEnvelope = std::array<int8_t, 2 * noise_filter_order>;

struct NoiseModel {
    cv::Mat1b energy;  ///< for each block of the base view: 32 log2(1 + sigma)
    NoiseEnvelope envelope{};
};

/// `noise` is the luma that was taken out of each of `views`.
NoiseModel model_noise(const std::vector<cv::Mat1f>& noise, const CodecViews& views, const CodedRig& rig);

/// Noise like the modelled one for view `index`, which has this disparity. Each seed gives another.
cv::Mat1f noise_like(const NoiseModel& model, const CodedRig& rig, int index, const cv::Mat1f& disparity,
                     uint64_t seed);

}  // namespace depthlens
