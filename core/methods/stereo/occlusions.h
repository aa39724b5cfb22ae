#pragma once

#include "core/base/context.h"
#include "core/methods/stereo/views.h"

namespace depthlens::stereo {

/// 255 where the map of the side view at `position` leads back to the same pixel, within `tolerance` pixels.
cv::Mat1b confirmed_by(const cv::Mat1f& disparity, const cv::Mat1f& side, double position, float tolerance);

/// Gives each pixel that is not `trusted` the farther of its row's nearest trusted disparities, since what a side
/// view cannot see is background. Towards the picture's border, the nearest surface is continued with its slope.
cv::Mat1f filled_from_background(const cv::Mat1f& disparity, const cv::Mat1b& trusted, float max_disparity);

/// Replaces untrusted pixels, and those near a step, by the median of the neighbours that have a similar colour.
cv::Mat1f aligned_with_colour(const cv::Mat1f& disparity, const cv::Mat1b& trusted, const Texture& picture,
                              const Context& context);

/// Averages each pixel with its neighbours on the same surface, which turns terraces into slopes.
cv::Mat1f without_terraces(const cv::Mat1f& disparity, float step, const Context& context);

}  // namespace depthlens::stereo
