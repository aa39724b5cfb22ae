#pragma once

#include <optional>

#include "core/base/context.h"
#include "core/data/frame.h"

namespace depthlens {

/// Two full cameras, between which disparity means focal_baseline / distance.
struct CameraPair {
    Camera from, to;
    double focal_baseline = 1;
};

/// How the pixels of one view reach another. Without cameras, x goes to x - baselines * disparity + offset.
struct ViewChange {
    double baselines = 0;  ///< how far the camera moves
    double offset = 0;     ///< pixels: the h of a converging pair
    std::optional<CameraPair> cameras;

    /// Neighbours whose disparities differ by more part by over a pixel, and so count as different surfaces.
    float edge_step() const { return static_cast<float>(1 / std::max(std::abs(baselines), 1e-3)); }
};

/// Takes a pixel with its disparity from one camera to another.
class Reprojection {
public:
    Reprojection(const Camera& from, const Camera& to, double focal_baseline);

    /// x, y and the new disparity, which is not positive behind the camera.
    cv::Point3f operator()(cv::Point2f pixel, float disparity) const;

private:
    cv::Point3f through_space(cv::Point2f pixel, float disparity) const;

    Camera from_, to_;
    double focal_baseline_;
    cv::Matx34d motion_;
    std::optional<cv::Matx34f> projective_;  ///< of (x, y, 1, disparity), between two perspective cameras
};

/// Finds where a pixel of the new view lies in the old one.
class BackwardWarp {
public:
    explicit BackwardWarp(const ViewChange& change);

    /// NaN if it is behind the old camera.
    cv::Point2f operator()(cv::Point2f pixel, float disparity) const;

private:
    float baselines_, offset_;
    std::optional<Reprojection> between_cameras_;
};

/// A picture with its disparity, in pixels per baseline.
struct DisparityView {
    Texture picture;
    cv::Mat1f disparity;  ///< NaN where there is none
    cv::Mat1b guessed;    ///< 255 where the disparity stands in for a missing one
};

/// Readies a view for warping: bridges and marks its missing disparities, and grows the foreground by `grow` pixels.
DisparityView warp_source(const Texture& picture, cv::Mat1f disparity, float edge_step, int grow);

/// Moves the disparity with a z-buffer, and fetches each pixel's colour from between the source's pixels.
/// `source` comes from warp_source. Holes are black, and their disparity is NaN.
DisparityView warp(const DisparityView& source, const ViewChange& change, const Context& context = {});

/// The two halves of `warp`.
DisparityView warp_by_shift(const DisparityView& source, const ViewChange& change, const Context& context);
DisparityView warp_between_cameras(const DisparityView& source, const ViewChange& change, const Context& context);

/// A camera `t` of the way from `a` to `b`, on a straight line and turning evenly. `t` may lie outside 0..1.
Camera camera_between(const Camera& a, const Camera& b, double t);

}  // namespace depthlens
