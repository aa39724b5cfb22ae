#include "core/scenes/solids.h"

#include <cmath>

namespace depthlens {
namespace {

constexpr float half_sheet = 0.0005F;

cv::Matx33f lying_flat() {
    return {1, 0, 0, 0, 0, 1, 0, -1, 0};
}

/// Takes y to `direction`, and keeps z as near to the world's as it can.
cv::Matx33f pointing_along(const cv::Vec3f& direction) {
    const cv::Vec3f y = cv::normalize(direction);
    const cv::Vec3f x = cv::normalize(y.cross(std::abs(y[2]) < 0.99F ? cv::Vec3f(0, 0, 1) : cv::Vec3f(1, 0, 0)));
    const cv::Vec3f z = x.cross(y);
    return {x[0], y[0], z[0], x[1], y[1], z[1], x[2], y[2], z[2]};
}

}  // namespace

Solid floor_plane(const Material& material) {
    return {.name = "floor", .shape = Shape::Plane, .rotation = lying_flat(), .material = material};
}

Solid back_wall(const Material& material) {
    return {.name = "wall", .shape = Shape::Plane, .material = material};
}

Solid sphere(const cv::Vec3f& centre, float radius, const Material& material) {
    return ellipsoid(centre, cv::Vec3f::all(radius), material);
}

Solid ellipsoid(const cv::Vec3f& centre, const cv::Vec3f& half_size, const Material& material) {
    return {.shape = Shape::Ellipsoid, .centre = centre, .half_size = half_size, .material = material};
}

Solid box(const cv::Vec3f& foot, const cv::Vec3f& size, const Material& material, float yaw) {
    return {.shape = Shape::Box,
            .centre = foot + cv::Vec3f(0, size[1] / 2, 0),
            .half_size = size / 2,
            .rotation = rotation_by({0, yaw, 0}),
            .material = material};
}

Solid cone(const cv::Vec3f& from, const cv::Vec3f& to, float from_radius, float to_radius, const Material& material) {
    const bool narrows = to_radius <= from_radius;
    const float base = narrows ? from_radius : to_radius;
    return {.shape = Shape::Cone,
            .centre = (from + to) / 2,
            .half_size = {base, static_cast<float>(cv::norm(to - from)) / 2, base},
            .taper = (narrows ? to_radius : from_radius) / base,
            .rotation = pointing_along(narrows ? to - from : from - to),
            .material = material};
}

Solid leaf(const cv::Vec3f& from, const cv::Vec3f& to, float width, const Material& material) {
    const auto length = static_cast<float>(cv::norm(to - from));
    Solid solid = ellipsoid((from + to) / 2, {width / 2, length / 2, width / 7}, material);
    solid.rotation = pointing_along(to - from);
    return solid;
}

Solid rug(float x, float z, cv::Size2f size, const Material& material) {
    Solid solid = poster(x, 0, size, material);
    solid.centre = {x, half_sheet, z};
    solid.rotation = lying_flat();
    return solid;
}

Solid poster(float x, float y, cv::Size2f size, const Material& material) {
    return {.shape = Shape::Box,
            .centre = {x, y, half_sheet},
            .half_size = {size.width / 2, size.height / 2, half_sheet},
            .material = material,
            .casts_shadow = false};
}

}  // namespace depthlens
