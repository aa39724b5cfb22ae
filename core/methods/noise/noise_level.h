#pragma once

#include "core/data/frame.h"

namespace depthlens {

/// The sigma of one channel's noise, in grey levels, from two successive frames of one size. It is at least 0.5.
double noise_level(const Texture& frame, const Texture& beside);

/// The brightness of what a denoiser took out of `original`, with its sign.
cv::Mat1f removed_noise(const Texture& original, const Texture& denoised);

/// `filtered` with the share `weight`, from 0 to 1, of `original` blended back.
Texture blended_back(const cv::Mat3f& filtered, const Texture& original, const cv::Mat1f& weight);

}  // namespace depthlens
