#pragma once

#include "tests/support/samples.h"

namespace depthlens::test {

inline const cv::Size blocks_frame{480, 360};

/// How one camera sees the blocks, relative to the colour camera.
struct BlocksSight {
    cv::Point2d shift;
    double scale = 1;     ///< about the picture's centre
    double turn = 0;      ///< degrees, clockwise
    double parallax = 0;  ///< pixels to the right, for each pixel of disparity
    double time = 0;      ///< frames; each block has a velocity of its own
    int seed = 1;
};

/// Coloured blocks before a slanted wall. Each is drawn where the sight puts it, so no picture is ever resampled.
Texture blocks_texture(const BlocksSight& sight = {});
cv::Mat1f blocks_disparity(const BlocksSight& sight = {});

DepthMap disparity_map(const cv::Mat1f& disparity);

/// Of the pixels that have a value, the share that is over a pixel from `truth`.
double share_wrong(const DepthMap& depth, const cv::Mat1f& truth = blocks_disparity());

/// Writes clip/color and clip/depth, the depth moved by `shift` and `lag` frames late. Returns the folder.
std::filesystem::path blocks_clip(const Scratch& scratch, int frames, cv::Point2d shift, double lag);

}  // namespace depthlens::test
