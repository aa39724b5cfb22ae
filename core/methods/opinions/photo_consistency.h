#pragma once

#include "core/methods/stereo/views.h"

namespace depthlens {

/// How well a disparity map explains a rectified pair.
struct PhotoConsistency {
    cv::Mat1f decorrelation;  ///< in 5x5 pixels, of the first view and the second warped onto it: 0 for alike, up to 2
    cv::Mat1f difference;     ///< of the single pixel's brightness, once the exposures are matched
    cv::Mat1f hidden;         ///< 1 where the map says that the second view cannot see the pixel
};

/// Compares the first view with the first side view. `disparity` has a number everywhere.
PhotoConsistency photo_consistency(const stereo::Views& views, const cv::Mat1f& disparity);

}  // namespace depthlens
