#pragma once

#include <vector>

#include "core/base/context.h"
#include "core/data/frame.h"

namespace depthlens {

/// Smoothed luma, at full size and then halved again and again.
using MotionPyramid = std::vector<cv::Mat1b>;

MotionPyramid motion_pyramid(const Texture& picture);

/// The pixels of the block in this column and row of blocks.
inline cv::Rect block_at(cv::Point cell, int block, cv::Size size) {
    return cv::Rect(cell * block, cv::Size(block, block)) & cv::Rect({}, size);
}

/// For each block of `from`, the whole-pixel shift to its best match inside `to`, found from coarse to fine.
/// A block stays where it is unless moving it gains more than noise of this `sigma` could.
cv::Mat_<cv::Point> block_motion(const MotionPyramid& from, const MotionPyramid& to, int block, double sigma,
                                 const Context& context = {});

/// The sum of squared differences between a block and a shifted one, of 8-bit pictures of one type.
int block_ssd(const cv::Mat& from, const cv::Mat& to, cv::Rect block, cv::Point shift);

}  // namespace depthlens
