#pragma once

#include <opencv2/core/types.hpp>

#include <span>

// Bjøntegaard's mean differences between two curves of (rate, quality), over the span that both cover. The curves are
// interpolated over log rate by monotone piecewise cubics, as one polynomial swings on a curve that levels off.
// The points may come in any order. The result is NaN if a curve has fewer than two, or if the curves share no span.

namespace depthlens {

/// How much more quality `test` has than `anchor` at the same rate.
double bd_quality(std::span<const cv::Point2d> anchor, std::span<const cv::Point2d> test);

/// How much more rate `test` needs for the same quality, as a share: -0.3 saves 30 %. Higher quality must be better.
/// A point that a cheaper one beats is left out.
double bd_rate(std::span<const cv::Point2d> anchor, std::span<const cv::Point2d> test);

}  // namespace depthlens
