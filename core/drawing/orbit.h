#pragma once

#include <algorithm>
#include <span>

#include "core/geometry/point_cloud.h"

namespace depthlens {

/// Where a viewer stands, relative to the camera that took the picture. All zeros is that camera's own place.
/// It holds no distances, so it keeps its meaning when a result or the frame changes.
struct Orbit {
    double yaw = 0;    ///< degrees round the pivot; positive moves the viewer to the right
    double pitch = 0;  ///< degrees; positive moves the viewer up
    double range = 1;  ///< from the pivot, in units of the pivot's distance from the camera
    cv::Vec3d shift;   ///< of the pivot, in the same units
    bool fit = false;  ///< the range and the shift are whatever frames the cloud

    /// The viewer's axes, as columns, in the camera's frame.
    cv::Matx33d axes() const;

    void zoom_by(double factor) { range = std::clamp(range / factor, 0.02, 20.0); }

    bool operator==(const Orbit&) const = default;
};

/// The viewer as a camera for a canvas, with `camera`'s frame for its world. The whole picture fits in at range 1.
Camera viewer_camera(const Orbit& orbit, const Camera& camera, double pivot_distance, cv::Size canvas);

/// The orbit's own turn, with the range and the shift at which the points just fill the canvas.
Orbit framing(std::span<const cv::Vec3d> points, Orbit orbit, const Camera& camera, double pivot_distance,
              cv::Size canvas);

/// The index of the frontmost point that the viewer sees within `reach` pixels of `place`; or -1. It looks at every
/// `step`th point.
int pick_point(const PointCloud& cloud, const Camera& viewer, cv::Point2d place, double reach, int step = 1);

}  // namespace depthlens
