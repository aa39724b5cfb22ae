#include "core/data/camera.h"

#include <algorithm>

namespace depthlens {

Camera Camera::assume(cv::Size size) {
    const double focal = std::max(size.width, size.height) * 525.0 / 640;
    return {.size = size,
            .fx = focal,
            .fy = focal,
            .cx = (size.width - 1) / 2.0,
            .cy = (size.height - 1) / 2.0,
            .assumed = true};
}

cv::Matx34d Camera::world_from_camera() const {
    return inverse_motion(camera_from_world);
}

Camera Camera::resized(cv::Size new_size) const {
    Camera camera = *this;
    camera.size = new_size;
    if (size.empty() || size == new_size) return camera;
    const double sx = static_cast<double>(new_size.width) / size.width;
    const double sy = static_cast<double>(new_size.height) / size.height;
    camera.fx *= sx;
    camera.skew *= sx;
    camera.fy *= sy;
    camera.cx = (cx + 0.5) * sx - 0.5;
    camera.cy = (cy + 0.5) * sy - 0.5;
    camera.disparity_offset *= sx;
    return camera;
}

cv::Matx34d rigid_motion(const cv::Matx33d& rotation, const cv::Vec3d& translation) {
    cv::Matx34d motion;
    for (int row = 0; row < 3; ++row) {
        for (int column = 0; column < 3; ++column) motion(row, column) = rotation(row, column);
        motion(row, 3) = translation[row];
    }
    return motion;
}

cv::Matx34d inverse_motion(const cv::Matx34d& motion) {
    const cv::Matx33d back = motion.get_minor<3, 3>(0, 0).inv();
    return rigid_motion(back, -(back * cv::Vec3d(motion(0, 3), motion(1, 3), motion(2, 3))));
}

cv::Matx34d composed(const cv::Matx34d& second, const cv::Matx34d& first) {
    return rigid_motion(second.get_minor<3, 3>(0, 0) * first.get_minor<3, 3>(0, 0),
                        transform(second, transform(first, {})));
}

cv::Matx34d motion_between(const Camera& from, const Camera& to) {
    return composed(to.camera_from_world, from.world_from_camera());
}

cv::Point2d Camera::distorted(cv::Point2d ideal) const {
    const auto k = [this](size_t index) { return index < distortion.size() ? distortion[index] : 0; };
    // The polynomials turn back outside the picture that they were fitted to, so a point far out is bent no further.
    const double corner = std::hypot(std::max(cx, size.width - cx) / fx, std::max(cy, size.height - cy) / fy);
    const double x = ideal.x, y = ideal.y, r2 = std::min(x * x + y * y, 2.25 * corner * corner);
    const double radial = (1 + r2 * (k(0) + r2 * (k(1) + r2 * k(4)))) / (1 + r2 * (k(5) + r2 * (k(6) + r2 * k(7))));
    return {x * radial + 2 * k(2) * x * y + k(3) * (r2 + 2 * x * x) + r2 * (k(8) + r2 * k(9)),
            y * radial + k(2) * (r2 + 2 * y * y) + 2 * k(3) * x * y + r2 * (k(10) + r2 * k(11))};
}

cv::Point2d Camera::undistorted(cv::Point2d bent) const {
    constexpr double nudge = 1e-6;
    cv::Point2d ideal = bent;
    for (int round = 0; round < 12; ++round) {  // Newton's method
        const cv::Point2d now = distorted(ideal), miss = bent - now;
        if (miss.dot(miss) < 1e-16) break;
        const cv::Point2d by_x = (distorted(ideal + cv::Point2d(nudge, 0)) - now) / nudge,
                          by_y = (distorted(ideal + cv::Point2d(0, nudge)) - now) / nudge;
        const double determinant = by_x.cross(by_y);
        if (!(determinant > 1e-3)) break;
        ideal += cv::Point2d(miss.cross(by_y), by_x.cross(miss)) / determinant;
    }
    return ideal;
}

}  // namespace depthlens
