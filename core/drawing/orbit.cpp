#include "core/drawing/orbit.h"

#include <cmath>

namespace depthlens {

cv::Matx33d Orbit::axes() const {
    const double turn = -yaw * CV_PI / 180, tilt = -pitch * CV_PI / 180;
    return cv::Matx33d(std::cos(turn), 0, std::sin(turn), 0, 1, 0, -std::sin(turn), 0, std::cos(turn)) *
           cv::Matx33d(1, 0, 0, 0, std::cos(tilt), -std::sin(tilt), 0, std::sin(tilt), std::cos(tilt));
}

Camera viewer_camera(const Orbit& orbit, const Camera& camera, double pivot_distance, cv::Size canvas) {
    const cv::Matx33d axes = orbit.axes();
    const cv::Vec3d place = (cv::Vec3d(0, 0, 1) + orbit.shift - axes * cv::Vec3d(0, 0, orbit.range)) * pivot_distance;
    const double focal =
        std::min(camera.fx * canvas.width / camera.size.width, camera.fy * canvas.height / camera.size.height);
    return {.size = canvas,
            .fx = focal,
            .fy = focal,
            .cx = (canvas.width - 1) / 2.0,
            .cy = (canvas.height - 1) / 2.0,
            .camera_from_world = inverse_motion(rigid_motion(axes, place))};
}

Orbit framing(std::span<const cv::Vec3d> points, Orbit orbit, const Camera& camera, double pivot_distance,
              cv::Size canvas) {
    constexpr double filled = 0.92;
    orbit.fit = false;
    if (points.size() < 2) return orbit;
    const cv::Matx33d axes = orbit.axes();
    const double focal = viewer_camera(orbit, camera, pivot_distance, canvas).fx;
    cv::Vec3d viewer(0, 0, INFINITY);  // along its own axes
    for (const int axis : {0, 1}) {
        // Two opposite sides of the field of view each touch a point, and the viewer stands where they meet.
        const double slope = filled * (axis == 0 ? canvas.width : canvas.height) / 2 / focal;
        double high = -INFINITY, low = -INFINITY;
        for (const cv::Vec3d& point : points) {
            const cv::Vec3d turned = axes.t() * point;
            high = std::max(high, turned[axis] - slope * turned[2]);
            low = std::max(low, -turned[axis] - slope * turned[2]);
        }
        viewer[axis] = (high - low) / 2;
        viewer[2] = std::min(viewer[2], -(high + low) / (2 * slope));
    }
    double middle = 0;
    for (const cv::Vec3d& point : points) middle += (axes.t() * point)[2] / static_cast<double>(points.size());
    orbit.range = std::max(0.02, (middle - viewer[2]) / pivot_distance);
    orbit.shift = axes * cv::Vec3d(viewer[0], viewer[1], middle) / pivot_distance - cv::Vec3d(0, 0, 1);
    return orbit;
}

int pick_point(const PointCloud& cloud, const Camera& viewer, cv::Point2d place, double reach, int step) {
    int picked = -1;
    double best = INFINITY;
    for (int i = 0; i < std::ssize(cloud.points); i += step) {
        const cv::Vec3d point = transform(viewer.camera_from_world, cloud.points[i]);
        if (point[2] <= 0) continue;
        const cv::Point2d offset = viewer.project(point) - place;
        if (offset.dot(offset) > reach * reach) continue;
        // On one surface the closest point on the screen wins; a nearer surface wins over both.
        if (const double rank = point[2] * (1 + 0.05 * cv::norm(offset) / reach); rank < best) {
            best = rank;
            picked = i;
        }
    }
    return picked;
}

}  // namespace depthlens
