#include "core/scenes/scene.h"

#include <cmath>
#include <stdexcept>

namespace depthlens {

Colour colour(unsigned rgb) {
    const cv::Vec3f shown = cv::Vec3f(cv::Vec3b(rgb & 0xFF, (rgb >> 8) & 0xFF, (rgb >> 16) & 0xFF)) / 255.F;
    return shown.mul(shown);
}

cv::Matx33f rotation_by(const cv::Vec3f& turn) {
    const auto angle = static_cast<float>(cv::norm(turn));
    if (angle == 0) return cv::Matx33f::eye();
    const cv::Vec3f axis = turn / angle;
    const cv::Matx33f cross(0, -axis[2], axis[1], axis[2], 0, -axis[0], -axis[1], axis[0], 0);
    return cv::Matx33f::eye() + std::sin(angle) * cross + (1 - std::cos(angle)) * cross * cross;
}

float Swing::amount_at(double seconds) const {
    return static_cast<float>(std::sin(CV_2PI * seconds / period));
}

cv::Vec3f Solid::centre_at(double seconds) const {
    const float amount = swing.amount_at(seconds);
    return centre + swing.shift * amount + (swing.pivot - rotation_by(swing.turn * amount) * swing.pivot);
}

cv::Matx33f Solid::rotation_at(double seconds) const {
    return rotation_by(swing.turn * swing.amount_at(seconds)) * rotation;
}

Camera Scene::camera(cv::Size size, double seconds, double position) const {
    const cv::Vec3d eye = rig.eye + rig.swing.shift * rig.swing.amount_at(seconds);
    const cv::Vec3d forward = cv::normalize(cv::Vec3d(rig.target) - eye);
    const cv::Vec3d right = cv::normalize(forward.cross({0, 1, 0}));
    const cv::Vec3d down = forward.cross(right);
    const cv::Matx33d axes(right[0], right[1], right[2], down[0], down[1], down[2], forward[0], forward[1], forward[2]);
    return {.name = name,
            .size = size,
            .fx = rig.focal * size.width,
            .fy = rig.focal * size.width,
            .cx = (size.width - 1) / 2.0,
            .cy = (size.height - 1) / 2.0,
            .camera_from_world = rigid_motion(axes, -(axes * (eye + right * (position * rig.baseline)))),
            .baseline = rig.baseline,
            .in_metres = true};
}

const Solid& Scene::solid(std::string_view solid_name) const {
    for (const Solid& candidate : solids) {
        if (candidate.name == solid_name) return candidate;
    }
    throw std::out_of_range("the scene has no solid named " + std::string(solid_name));
}

}  // namespace depthlens
