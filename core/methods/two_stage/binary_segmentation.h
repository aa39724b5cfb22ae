#pragma once

#include <opencv2/core.hpp>

#include "core/base/context.h"

namespace depthlens {

/// How a window is split in two, and which value then stands for each class.
enum class Segmentation {
    MeanMean,    ///< BSF1
    MeanMedian,  ///< BSF2
    OtsuMedian,  ///< BSF3
};

/// Section 2.2 of the two-stage filter. Each unreliable pixel's window is split into foreground and background;
/// each unreliable pixel becomes the average of its class's value over all such windows that hold it.
cv::Mat1f filter_by_segmentation(const cv::Mat1f& levels, const cv::Mat1b& valid, const cv::Mat1b& reliable,
                                 Segmentation segmentation, int radius, const Context& context = {});

}  // namespace depthlens
