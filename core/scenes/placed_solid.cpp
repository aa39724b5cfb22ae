#include "core/scenes/placed_solid.h"

#include <algorithm>
#include <cmath>

namespace depthlens {
namespace {

float length(const cv::Vec3f& vector) {
    return std::sqrt(vector.dot(vector));
}

float from_axis(const cv::Vec3f& point) {
    return std::sqrt(point[0] * point[0] + point[2] * point[2]);
}

float if_ahead(float t) {
    return t > 0 ? t : no_hit;
}

float hit_unit_sphere(const Ray& ray) {
    const float speed_squared = ray.direction.dot(ray.direction);
    const float closest = -ray.origin.dot(ray.direction) / speed_squared;
    const float inside = 1 - ray.at(closest).dot(ray.at(closest));
    return inside < 0 ? no_hit : if_ahead(closest - std::sqrt(inside / speed_squared));
}

float hit_cone(const PlacedSolid& cone, const Ray& ray) {
    const RaySpan span = cone.span_in_bounds(ray, 0);
    if (span.empty()) return no_hit;
    // Starting at the bounds keeps the quadratic precise for thin rods far away.
    const cv::Vec3f start = ray.at(span.enter);
    const cv::Vec3f& along = ray.direction;
    const float radius = cone.waist + cone.slope * start[1];
    const float growth = cone.slope * along[1];
    const float a = along[0] * along[0] + along[2] * along[2] - growth * growth;
    const float half_b = start[0] * along[0] + start[2] * along[2] - radius * growth;
    const float c = start[0] * start[0] + start[2] * start[2] - radius * radius;
    if (c <= 0) return if_ahead(span.enter);
    const float discriminant = half_b * half_b - a * c;
    if (discriminant < 0) return no_hit;
    const float further = c / (std::sqrt(discriminant) - half_b);
    return further >= 0 && span.enter + further <= span.leave ? if_ahead(span.enter + further) : no_hit;
}

cv::Vec3f beyond_faces(const cv::Vec3f& point, const cv::Vec3f& half_size) {
    return cv::Vec3f(std::abs(point[0]), std::abs(point[1]), std::abs(point[2])) - half_size;
}

/// The distance to a solid whose faces meet at right angles, from the distances beyond each.
float distance_beyond(float a, float b, float c) {
    const float largest = std::max({a, b, c});
    return largest < 0 ? largest : length({std::max(a, 0.F), std::max(b, 0.F), std::max(c, 0.F)});
}

}  // namespace

PlacedSolid::PlacedSolid(const Solid& described, double seconds)
    : solid(&described),
      shape(described.shape),
      centre(described.centre_at(seconds)),
      own_from_world(described.rotation_at(seconds).t()),
      half_size(described.half_size),
      inverse_size(1 / half_size[0], 1 / half_size[1], 1 / half_size[2]),
      waist(half_size[0] * (1 + described.taper) / 2),
      slope((waist - half_size[0]) / half_size[1]) {}

RaySpan PlacedSolid::span_in_bounds(const Ray& ray, float margin) const {
    RaySpan span;
    for (int axis = 0; axis < 3; ++axis) {
        const float pace = 1 / (ray.direction[axis] == 0 ? 1e-20F : ray.direction[axis]);
        const float middle = -ray.origin[axis] * pace;
        const float half = (half_size[axis] + margin) * std::abs(pace);
        span.enter = std::max(span.enter, middle - half);
        span.leave = std::min(span.leave, middle + half);
    }
    return span;
}

float PlacedSolid::hit(const Ray& ray) const {
    switch (shape) {
        case Shape::Plane:
            return ray.direction[2] < 0 ? if_ahead(-ray.origin[2] / ray.direction[2]) : no_hit;
        case Shape::Ellipsoid:
            return hit_unit_sphere({ray.origin.mul(inverse_size), ray.direction.mul(inverse_size)});
        case Shape::Cone:
            return hit_cone(*this, ray);
        case Shape::Box:
            break;
    }
    const RaySpan span = span_in_bounds(ray, 0);
    return span.empty() ? no_hit : if_ahead(span.enter);
}

cv::Vec3f PlacedSolid::normal(const cv::Vec3f& on_surface) const {
    if (shape == Shape::Plane) return {0, 0, 1};
    if (shape == Shape::Ellipsoid) return cv::normalize(on_surface.mul(inverse_size).mul(inverse_size));
    const cv::Vec3f beyond = beyond_faces(on_surface, half_size);
    if (shape == Shape::Cone) {
        const float radius = from_axis(on_surface);
        if (beyond[1] > radius - waist - slope * on_surface[1]) return {0, std::copysign(1.F, on_surface[1]), 0};
        return cv::normalize(cv::Vec3f(on_surface[0], -slope * radius, on_surface[2]));
    }
    const auto axis = static_cast<int>(std::max_element(beyond.val, beyond.val + 3) - beyond.val);
    cv::Vec3f face;
    face[axis] = std::copysign(1.F, on_surface[axis]);
    return face;
}

float PlacedSolid::distance(const cv::Vec3f& point) const {
    if (shape == Shape::Plane) return point[2];
    if (shape == Shape::Ellipsoid) {
        // The implicit function over the length of its gradient.
        const cv::Vec3f scaled = point.mul(inverse_size);
        const float radii = length(scaled) + 1e-6F;
        return (radii - 1) * radii / (length(scaled.mul(inverse_size)) + 1e-6F);
    }
    const cv::Vec3f beyond = beyond_faces(point, half_size);
    if (shape == Shape::Box) return distance_beyond(beyond[0], beyond[1], beyond[2]);
    const float radius = waist + slope * std::clamp(point[1], -half_size[1], half_size[1]);
    return distance_beyond(from_axis(point) - radius, beyond[1], beyond[1] < 0 ? beyond[1] : 0);
}

std::array<cv::Vec3f, 8> PlacedSolid::corners(float margin) const {
    std::array<cv::Vec3f, 8> points;
    for (size_t i = 0; i < points.size(); ++i) {
        const cv::Vec3f side(i & 1 ? 1 : -1, i & 2 ? 1 : -1, i & 4 ? 1 : -1);
        points[i] = centre + own_from_world.t() * side.mul(half_size + cv::Vec3f::all(margin));
    }
    return points;
}

}  // namespace depthlens
