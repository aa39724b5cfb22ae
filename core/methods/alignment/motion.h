#pragma once

#include <algorithm>

#include "core/base/context.h"
#include "core/base/value_range.h"
#include "core/data/depth_map.h"
#include "core/methods/alignment/fit_kernels.h"

namespace depthlens {

/// How depth must move to lie on the colour. Lengths are shares of the picture's width, so it holds at any size.
struct DepthMotion {
    cv::Point2d shift;
    double scale = 1;                 ///< about the picture's centre
    double turn = 0;                  ///< radians, clockwise on the screen
    cv::Point2d parallax;             ///< how much farther the nearest things move than the farthest
    ValueRange inverse_depths{0, 1};  ///< of those things

    /// From -0.5 for the farthest things to 0.5 for the nearest. Wild values do not move wildly.
    double proximity(double inverse_depth) const {
        return std::clamp((inverse_depth - inverse_depths.low) / inverse_depths.span() - 0.5,
                          double{StepPlacement::least_proximity}, double{StepPlacement::most_proximity});
    }

    /// Where a place in a picture of this size goes.
    cv::Point2d moved(cv::Point2d place, double inverse_depth, cv::Size size) const;

    /// The mean length of the move over the measured pixels, in pixels.
    double mean_length(const DepthMap& depth) const;

    bool is_identity() const { return shift == cv::Point2d() && scale == 1 && turn == 0 && parallax == cv::Point2d(); }
};

/// The span of a map's inverse depths without its wildest, and never empty.
ValueRange inverse_depth_span(const DepthMap& depth);

enum class Flip { None, UpsideDown, Mirrored, HalfTurn };

DepthMap flipped(const DepthMap& depth, Flip flip);

/// The map after the move, with no value where nothing lands.
DepthMap moved_depth(const DepthMap& depth, const DepthMotion& motion, const Context& context = {});

}  // namespace depthlens
