#pragma once

#include "core/methods/coding/multiview/views.h"

// Disoccluded region coding: which parts of a side view are sent, and what stands in for the rest.

namespace depthlens {

/// What a side view's streams hold of one block. The numbers are in the file.
enum BlockUse : uchar { block_unsent = 0, block_holes = 1, block_whole = 2 };

/// A side view as far as the base view can tell it.
SynthesizedView predict_side(const CodecView& base, const CodedRig& rig, int side, const Context& context = {});

/// Cameras differ in exposure and colour. For each block: 128 plus twice the `difference` of the true side view from
/// the predicted one, which is a picture in floating point.
cv::Mat3b shade_of(const cv::Mat3f& difference, int block);

/// Adds that difference to a predicted picture, unless `shade` is empty.
void add_shade(Texture& picture, const cv::Mat3b& shade);

/// 255 for each pixel that comes from the streams. `holes` are the prediction's.
cv::Mat1b sent_pixels(const cv::Mat1b& uses, int block, const cv::Mat1b& holes);

/// `picture` with all but the sent pixels made as smooth as they can be, so that they cost next to no bits.
cv::Mat with_unsent_smoothed(const cv::Mat& picture, const cv::Mat1b& sent);

}  // namespace depthlens
