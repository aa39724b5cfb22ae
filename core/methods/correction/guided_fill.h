#pragma once

#include "core/base/context.h"
#include "core/data/frame.h"

namespace depthlens {

/// 255 within the convex hull of the measured pixels, which stands for what the sensor can see.
cv::Mat1b field_of_view(const cv::Mat1b& measured);

/// The missing pixels within the field of view, without the holes in which a square of an eighth of the picture's
/// diagonal has room: what lies there is anybody's guess.
cv::Mat1b holes_near_evidence(const cv::Mat1b& valid);

/// Fills the missing pixels under `holes`, unless the map has no measurement at all. Each looks in eight directions for
/// measured ones, chooses the surface that is close, alike in colour and rather far, and continues that surface alone.
DepthMap fill_by_colour(const Texture& texture, const DepthMap& depth, const cv::Mat1b& holes,
                        const Context& context = {});

}  // namespace depthlens
