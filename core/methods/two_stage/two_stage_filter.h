#pragma once

#include <functional>

#include "core/data/depth_map.h"
#include "core/methods/two_stage/binary_segmentation.h"
#include "core/methods/two_stage/tsf_options.h"

namespace depthlens {

struct TsfResult {
    cv::Mat1b first_reliable;  ///< 255 where the first stage leaves the input alone
    std::function<DepthMap()> first_stage;
    cv::Mat1b second_reliable;  ///< 255 where the second stage takes the first one's result as measured
    DepthMap depth;
};

/// Section 2.1: all five pixels of each cross whose arms are within `lambda` of its centre.
/// An arm that is missing or outside the map does not count.
cv::Mat1b reliable_pixels(const cv::Mat1f& levels, const cv::Mat1b& valid, double lambda, const Context& context = {});

/// The filter for compressed depth of Zhao, Bai, Wang, Zhao and Zeng (2017). Holes stay holes.
TsfResult two_stage_filter(const DepthMap& depth, Segmentation segmentation, const TsfOptions& options = {},
                           const Context& context = {});

}  // namespace depthlens
