#pragma once

#include <opencv2/core.hpp>

#include <optional>

#include "core/data/camera.h"

namespace depthlens {

/// The points P of the camera's frame with P . reciprocal = 1.
struct Plane {
    cv::Vec3d reciprocal;  ///< its normal over its distance from the camera

    /// Where it cuts a ray, in multiples of the ray.
    double reach_along(const cv::Vec3d& ray) const { return 1 / reciprocal.dot(ray); }

    /// Square to the plane; positive behind it.
    double distance_of(const cv::Vec3d& point) const { return (reciprocal.dot(point) - 1) / cv::norm(reciprocal); }

    /// Between its normal and a direction, in degrees.
    double tilt_from(const cv::Vec3d& direction) const;
};

struct PlaneFit {
    Plane plane;
    cv::Mat1f residuals;  ///< each pixel's distance from the plane; NaN where it has no value
    cv::Mat1b inliers;
    double rms = 0;          ///< of the inliers' residuals
    double inverse_rms = 0;  ///< the same in 1 / Z, which times focal length and baseline is disparity
};

/// Each pixel's point at a distance of 1.
cv::Mat3f rays_of(const Camera& camera, const cv::Rect& area);

/// Least squares in 1 / Z, where a plane is linear and a stereo sensor's noise is even. Points more than five robust
/// deviations and 0.5 % from the plane are left out. Nothing if the pixels with a value do not span a plane.
std::optional<PlaneFit> fit_plane(const cv::Mat1f& z, const cv::Mat3f& rays);

}  // namespace depthlens
