#pragma once

#include <opencv2/core.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

namespace depthlens {

enum class Projection {
    Perspective,
    Equirectangular,  ///< fx and fy are pixels per radian, and distances count along the ray
};

/// A camera. Its x axis points right, y down and z forward; pixel centres are at whole numbers.
struct Camera {
    std::string name;
    cv::Size size;                   ///< of the picture that the intrinsics describe; empty if not stated
    double fx = 0, fy = 0;           ///< pixels
    double cx = 0, cy = 0;           ///< pixels
    std::vector<double> distortion;  ///< k1, k2, p1, p2, ... in OpenCV's order; empty for none

    /// A point X of the world is at camera_from_world * (X, 1) for the camera.
    cv::Matx34d camera_from_world = cv::Matx34d::eye();

    std::optional<double> baseline;  ///< to the other camera of a rectified pair
    double disparity_offset = 0;     ///< pixels: Z = baseline * fx / (disparity + offset)

    bool in_metres = false;  ///< the baseline, the pose and levels' near and far are known to be in metres
    bool assumed = false;    ///< nobody gave these numbers

    Projection projection = Projection::Perspective;
    double skew = 0;  ///< pixels: K(0, 1)

    /// Where levels give the world's Z and not the camera's: a point P of the camera's frame has level_axis . (P, 1).
    std::optional<cv::Vec4d> level_axis;

    /// A centred camera with the field of view of a common RGB-D sensor.
    static Camera assume(cv::Size size);

    /// The point that `pixel` sees at distance `z` along the axis (equirectangular: the ray), in the camera's frame.
    cv::Vec3d back_project(cv::Point2d pixel, double z) const {
        const double down = (pixel.y - cy) / fy;
        if (is_distorted()) {
            const cv::Point2d ideal = undistorted({(pixel.x - cx - skew * down) / fx, down});
            return {ideal.x * z, ideal.y * z, z};
        }
        if (projection == Projection::Perspective)
            return {(pixel.x - cx - skew * down) * z / fx, (pixel.y - cy) * z / fy, z};
        const double right = (pixel.x - cx) / fx, across = z * std::cos(down);
        return {across * std::sin(right), z * std::sin(down), across * std::cos(right)};
    }
    cv::Point2d project(const cv::Vec3d& in_camera) const {
        const double x = in_camera[0], y = in_camera[1], z = in_camera[2];
        if (is_distorted()) {
            const cv::Point2d bent = distorted({x / z, y / z});
            return {fx * bent.x + skew * bent.y + cx, fy * bent.y + cy};
        }
        if (projection == Projection::Perspective) return {(fx * x + skew * y) / z + cx, fy * y / z + cy};
        // Of the longitudes that are a whole turn apart, the one nearest to the picture's middle.
        const double middle = size.empty() ? 0 : ((size.width - 1) / 2.0 - cx) / fx;
        const double right = middle + std::remainder(std::atan2(x, z) - middle, 2 * CV_PI);
        return {fx * right + cx, fy * std::atan2(y, std::hypot(x, z)) + cy};
    }

    bool is_distorted() const {
        return projection == Projection::Perspective &&
               std::ranges::any_of(distortion, [](double k) { return k != 0; });
    }

    /// The lens's distortion of a point of the plane z = 1, and its inverse. A tilted sensor's two terms are left out.
    cv::Point2d distorted(cv::Point2d ideal) const;
    cv::Point2d undistorted(cv::Point2d bent) const;

    cv::Matx34d world_from_camera() const;

    /// The same camera for a picture resampled to `new_size`.
    Camera resized(cv::Size new_size) const;
};

/// Applies a rigid motion [R t] to a point.
inline cv::Vec3d transform(const cv::Matx34d& motion, const cv::Vec3d& point) {
    return motion * cv::Vec4d(point[0], point[1], point[2], 1);
}

/// The rigid motion [R t].
cv::Matx34d rigid_motion(const cv::Matx33d& rotation, const cv::Vec3d& translation);
cv::Matx34d inverse_motion(const cv::Matx34d& motion);

/// Takes points of the first camera's frame to the second's.
cv::Matx34d motion_between(const Camera& from, const Camera& to);

/// `second` after `first`.
cv::Matx34d composed(const cv::Matx34d& second, const cv::Matx34d& first);

}  // namespace depthlens
