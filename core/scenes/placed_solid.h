#pragma once

#include <array>
#include <limits>

#include "core/scenes/scene.h"

namespace depthlens {

/// The points origin + t * direction. The direction need not be of unit length.
struct Ray {
    cv::Vec3f origin;
    cv::Vec3f direction;

    cv::Vec3f at(float t) const { return origin + direction * t; }
};

inline constexpr float no_hit = std::numeric_limits<float>::infinity();

/// The stretch of a ray that is inside something.
struct RaySpan {
    float enter = -no_hit;
    float leave = no_hit;

    bool empty() const { return enter > leave; }
};

/// The geometry of a solid at one instant. Its queries take and give the solid's own coordinates.
struct PlacedSolid {
    PlacedSolid(const Solid& described, double seconds);

    cv::Vec3f own_point(const cv::Vec3f& point) const { return own_from_world * (point - centre); }
    Ray own_ray(const Ray& ray) const { return {own_point(ray.origin), own_from_world * ray.direction}; }

    /// The t > 0 at which the ray enters, or no_hit.
    float hit(const Ray& ray) const;
    RaySpan span_in_bounds(const Ray& ray, float margin) const;
    cv::Vec3f normal(const cv::Vec3f& on_surface) const;

    /// To the surface, negative inside. Approximate, but smooth: it serves soft shading only.
    float distance(const cv::Vec3f& point) const;

    /// Of the bounding box grown by `margin`, in the world. Not for planes.
    std::array<cv::Vec3f, 8> corners(float margin) const;

    const Solid* solid;
    Shape shape;
    cv::Vec3f centre;
    cv::Matx33f own_from_world;
    cv::Vec3f half_size;
    cv::Vec3f inverse_size;
    float waist;  ///< a cone's radius at y is waist + slope * y
    float slope;
};

}  // namespace depthlens
