#pragma once

#include "core/geometry/warp.h"

namespace depthlens {

/// Another camera's picture, of the first one's size, and where in it the first one's pixels are seen.
struct SideView {
    Texture picture;
    double position = 1;                       ///< baselines to the right, if it is rectified
    std::optional<Reprojection> reprojection;  ///< if it is not

    cv::Point2f place_of(cv::Point pixel, float disparity) const;

    /// Its colour where it sees each pixel, by cubic interpolation. A NaN disparity gives any colour.
    cv::Mat3f colours_at(const cv::Mat1f& disparity) const;

    /// 255 for the pixels that are in its picture and not hidden by nearer ones.
    cv::Mat1b sees(const cv::Mat1f& disparity) const;
};

/// A frame's side views, and what a map's numbers mean in them: disparity = gain * inverse depth + offset.
struct SideViews {
    std::vector<SideView> views;
    double gain = 1, offset = 0;
    std::vector<std::string> remarks;

    /// In pixels per baseline; NaN where missing.
    cv::Mat1f disparity_of(const DepthMap& depth) const;
};

/// The frame has a texture of the map's size. If no camera relates the map to pixels, the gain and the offset are
/// fitted to the views. There are no views if none is usable.
SideViews side_views(const Frame& frame, const DepthMap& depth, const Context& context = {});

}  // namespace depthlens
