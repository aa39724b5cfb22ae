#pragma once

#include "core/data/frame.h"

namespace depthlens {

/// How close a picture's luma is to a reference's. The figures are NaN if no pixel counts.
struct ViewFidelity {
    cv::Mat1f error;  ///< absolute, in grey levels; NaN where left out
    double psnr = 0;  ///< dB, at most 100
    double ssim = 0;  ///< Wang and others' index, in a Gaussian window of sigma 1.5
};

/// The pictures have one size. `left_out` may be empty.
ViewFidelity view_fidelity(const Texture& picture, const Texture& reference, const cv::Mat1b& left_out = {});

cv::Mat1b luma_of(const Texture& picture);

/// Absolute, in grey levels.
cv::Mat1f luma_error(const Texture& picture, const Texture& reference);

/// For a peak of 255, without the NaNs: at most 100 dB, and NaN if nothing is left.
double psnr_of_error(const cv::Mat1f& error);

inline double luma_psnr(const Texture& picture, const Texture& reference) {
    return psnr_of_error(luma_error(picture, reference));
}

}  // namespace depthlens
