#pragma once

#include <array>
#include <optional>
#include <span>
#include <string_view>

#include "core/data/camera.h"
#include "core/drawing/sketch.h"

namespace depthlens {

/// What tells the viewer of a cloud where things are and how large.
struct CloudGuides {
    Camera camera;  ///< that took the depth
    Camera viewer;
    std::span<const cv::Vec3d> outline;    ///< some of the cloud's points
    double pivot_distance = 1;             ///< from the camera
    double pivot_range = 1;                ///< from the viewer
    std::optional<std::string_view> unit;  ///< nothing if the distances are assumed, and so get no numbers
    double line_scale = 1;

    /// A grid under the cloud, square with the camera. It goes behind the points.
    void draw_grid(cv::Mat3b& background) const;

    /// The camera's frustum, its axes in a corner, and a scale bar that holds at the pivot.
    Sketch sketch() const;
};

/// A middle tone, against which both a white desk and a black chair stand out.
cv::Mat3b cloud_background(cv::Size size);

/// The corners of the pyramid that stands for a camera, clockwise from the top left. Its apex is the origin.
std::array<cv::Vec3d, 4> frustum_corners(const Camera& camera, double pivot_distance);

/// Where the viewer sees a line of the camera's frame; nothing if all of it is behind the viewer or off the canvas.
std::optional<Sketch::Segment> segment_seen(const Camera& viewer, const cv::Vec3d& from, const cv::Vec3d& to);

}  // namespace depthlens
