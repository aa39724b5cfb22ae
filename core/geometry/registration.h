#pragma once

#include <functional>

#include "core/base/context.h"
#include "core/data/frame.h"

namespace depthlens {

/// Takes a pixel's top left corner and an inverse depth. Gives x, y and the inverse depth in the new picture, or NaN.
using CornerPlacement = std::function<cv::Point3f(cv::Point corner, float inverse_depth)>;

struct ForwardWarp {
    cv::Mat1i sources;  ///< for each new pixel, the index of the nearest old one that covers it; -1 where none does
    cv::Mat1f inverse_depth;  ///< of that one, as it is placed
};

/// Moves each measured pixel's square through a z-buffer. Neighbours that differ by less than `step` share their
/// corners, so a surface has no cracks. Between surfaces the shadows stay empty.
ForwardWarp forward_warp(const cv::Mat1f& inverse_depth, const cv::Mat1b& valid, float step, cv::Size new_size,
                         const CornerPlacement& place_of, const Context& context = {});

/// A map of the stored numbers at `sources`.
DepthMap gathered(const DepthMap& depth, const cv::Mat1i& sources);

/// Recorded depth as the colour camera sees it, at that camera's size. Both cameras' poses are in one world.
/// Throws InputError if they stand apart and the map gives no distances. `sources` gets those of the ForwardWarp.
DepthMap registered_depth(const RecordedDepth& recorded, const Camera& colour, const Context& context = {},
                          cv::Mat1i* sources = nullptr);

}  // namespace depthlens
