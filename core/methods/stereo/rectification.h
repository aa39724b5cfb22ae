#pragma once

#include "core/base/context.h"
#include "core/data/frame.h"

namespace depthlens::stereo {

/// 1 or -1 if the second camera stands right or left of the first, and their rows already correspond.
std::optional<double> rectified_position(const Camera& first, const Camera& second);

/// Turns two calibrated views so that the second stands straight to the right of the first, wherever it was.
/// The rectified pictures hold all of the first view.
class Rectification {
public:
    /// Throws InputError if the cameras are no stereo pair.
    Rectification(const Camera& first, const Camera& second, cv::Size size, const Context& context = {});

    /// `view` is 0 or 1.
    Texture rectified(const Texture& picture, int view) const;

    /// 255 where a rectified picture shows something of the original.
    cv::Mat1b covered(int view) const;

    /// A map of the rectified first view, in the original's pixels.
    cv::Mat1f unrectified(const cv::Mat1f& map) const;
    cv::Point rectified_pixel(cv::Point original) const;

    /// Z in the original first view, in the unit of the cameras' positions, and back.
    cv::Mat1f depth_from(const cv::Mat1f& disparity) const;
    cv::Mat1f disparity_from(const cv::Mat1f& depth) const;

private:
    std::array<cv::Mat2f, 2> sources_;  ///< for each rectified pixel, the original one
    cv::Mat2f targets_;                 ///< for each original pixel of the first view, the rectified one
    cv::Mat1f gains_;                   ///< and its Z times its disparity
};

}  // namespace depthlens::stereo
