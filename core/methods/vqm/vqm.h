#pragma once

#include "core/base/value_range.h"
#include "core/methods/synthesis/synthesis.h"

// 3VQM (Solh, AlRegib and Bauza). All maps lie in the virtual view, and hold NaN where a pixel is left out.
// Depth is a level, linear in 1/Z, that runs from 0 (far) to 1 (near) over a fixed range.

namespace depthlens {

inline constexpr float vqm_best = 5;  ///< K

/// What 3VQM takes from one frame alone.
struct VqmFrame {
    cv::Mat1f depth;       ///< Z
    cv::Mat1f ideal;       ///< eq. 6 or 7
    cv::Mat1f difference;  ///< eq. 15
};

/// What the captured view would be, by Algorithm 1: each block of the reference, moved by its mean disparity.
/// NaN where that lies outside the reference.
cv::Mat1f blockwise_view(const cv::Mat1b& reference, const SynthesizedView& view, const ViewChange& change, int block,
                         const Context& context = {});

/// `expected` is the captured luma, or else blockwise_view's; `rendered` is the luma under test, and `view` gives its
/// disparity, which `range` turns into levels. `alpha` is the change of level for a change from black to white.
VqmFrame ideal_depth(const cv::Mat1f& expected, const cv::Mat1b& rendered, const SynthesizedView& view,
                     ValueRange range, double alpha, const Context& context = {});

/// The standard deviation in an odd square window, over the pixels that are inside the map and not NaN.
cv::Mat1f local_deviation(const cv::Mat1f& values, int window, const Context& context = {});

struct VqmMaps {
    cv::Mat1f so, to, ti;  ///< the last two are empty without an earlier frame
    cv::Mat1f pooled;
};

/// Without an earlier frame, `pooled` is the spatial part, K (1 - SO)^a.
VqmMaps vqm_maps(const VqmFrame& now, const VqmFrame* before, int window, const Context& context = {});

/// Of the values that are not NaN; NaN if there is none.
double mean_of_known(const cv::Mat1f& values);

/// The earlier frame's depth and difference, moved along the optical flow between the two views' lumas. Not in the
/// paper.
VqmFrame motion_compensated(const VqmFrame& before, const cv::Mat1b& luma_before, const cv::Mat1b& luma_now);

}  // namespace depthlens
