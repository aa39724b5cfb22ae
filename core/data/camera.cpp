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

}  // namespace depthlens
