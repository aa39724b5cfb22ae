#include "core/scenes/lighting.h"

#include <cmath>

namespace depthlens {
namespace {

constexpr float sun_radius = 0.028F;      // radians; far more than the real one's, for soft shadows
constexpr float widest_penumbra = 0.06F;  // metres to either side of a shadow's outline

/// Rises smoothly from 0 at -1 to 1 at 1.
float soft_step(float value) {
    const float share = std::clamp(0.5F + 0.5F * value, 0.F, 1.F);
    return share * share * (3 - 2 * share);
}

/// How far from a solid it still hides some of the sky.
float reach_of(const PlacedSolid& solid) {
    if (solid.shape == Shape::Plane) return 0.25F;
    const cv::Vec3f& size = solid.half_size;
    const float middle_size = std::max(std::min(size[0], size[1]), std::min(std::max(size[0], size[1]), size[2]));
    return std::min(0.25F, 1.5F * middle_size);
}

/// The share of the sun's disc that `solid` leaves free, from how closely a ray to the sun passes it.
float sun_past(const PlacedSolid& solid, const Ray& ray) {
    const RaySpan span = solid.span_in_bounds(ray, widest_penumbra);
    float clearance = 1;
    for (float t = std::max(span.enter, 0.004F); t < span.leave && clearance > -1;) {
        const float penumbra = std::min(widest_penumbra, 0.002F + sun_radius * t);
        const float distance = solid.distance(ray.at(t));
        clearance = std::min(clearance, distance / penumbra);
        t += std::max(0.8F * (distance - clearance * penumbra), 0.4F * penumbra);
        if (distance > penumbra && clearance < 1) break;  // solids are convex: the ray will not come back
    }
    return soft_step(clearance);
}

}  // namespace

Lighting::Lighting(const Daylight& daylight, std::span<const PlacedSolid> solids)
    : daylight_(daylight),
      sun_(cv::normalize(daylight.towards_sun)),
      across_(cv::normalize(cv::Vec3f(sun_[2], 0, -sun_[0]))),
      up_(sun_.cross(across_)),
      shadow_casters_({-2, -2, 4, 4}),
      neighbours_({-2, 0, 4, 2.5F}) {
    for (const PlacedSolid& solid : solids) {
        if (!solid.solid->casts_shadow) continue;
        if (solid.shape == Shape::Plane) {
            neighbours_.add_everywhere(solid);
            continue;
        }
        std::vector<cv::Point2f> from_sun, from_front;
        for (const cv::Vec3f& corner : solid.corners(widest_penumbra)) from_sun.push_back(seen_from_sun(corner));
        for (const cv::Vec3f& corner : solid.corners(reach_of(solid))) from_front.emplace_back(corner[0], corner[1]);
        shadow_casters_.add(solid, from_sun);
        neighbours_.add(solid, from_front);
    }
}

cv::Point2f Lighting::seen_from_sun(const cv::Vec3f& point) const {
    const cv::Vec3f offset = point - daylight_.patch_centre;
    return {offset.dot(across_), offset.dot(up_)};
}

float Lighting::window_share(cv::Point2f from_sun) const {
    constexpr float blur = 0.045F, scattered = 0.45F;
    const auto through_two_panes = [&](float offset) {
        const float panes = std::abs(offset) / daylight_.pane;
        return soft_step((panes - 0.015F) / blur) * soft_step((1.3F - panes) / blur);
    };
    return scattered + (1 - scattered) * through_two_panes(from_sun.x) * through_two_panes(from_sun.y);
}

float Lighting::sun_share(const SurfacePoint& point) const {
    const cv::Point2f from_sun = seen_from_sun(point.position);
    const Ray ray{point.position + point.normal * 0.004F, sun_};
    float share = 1;
    for (const PlacedSolid* caster : shadow_casters_.at(from_sun)) {
        if (caster != point.solid) share *= sun_past(*caster, caster->own_ray(ray));
        if (share == 0) break;
    }
    return share * window_share(from_sun);
}

float Lighting::sky_share(const SurfacePoint& point) const {
    constexpr float lift = 0.01F;
    float share = 1;
    for (const PlacedSolid* neighbour : neighbours_.at({point.position[0], point.position[1]})) {
        if (neighbour == point.solid) continue;
        const Ray outward = neighbour->own_ray({point.position, point.normal});
        const float distance = neighbour->distance(outward.origin);
        const float closeness = std::min(1.F, 1 - distance / reach_of(*neighbour));
        if (closeness <= 0) continue;
        const float facing = std::clamp((distance - neighbour->distance(outward.at(lift))) / lift, -1.F, 1.F);
        share *= 1 - 0.42F * (1 + facing) * closeness * closeness;
    }
    return share;
}

Exposure Lighting::exposure(const SurfacePoint& point) const {
    return {.sun = point.normal.dot(sun_) > 0 ? sun_share(point) : 0, .sky = sky_share(point)};
}

Colour Lighting::shade(const SurfacePoint& point, const Colour& albedo, Exposure exposure,
                       const cv::Vec3f& sight) const {
    const Colour sunlight(0.7F, 0.85F, 1.F), skylight(0.56F, 0.55F, 0.56F);
    const float towards_sun = point.normal.dot(sun_);
    const float sky = exposure.sky * (0.86F + 0.24F * towards_sun + 0.08F * point.normal[1]);
    const Colour matte = albedo.mul(sunlight * (exposure.sun * std::max(towards_sun, 0.F)) + skylight * sky);
    const float gloss = point.solid->solid->material.gloss;
    if (gloss == 0) return matte;
    const float off_mirror = 1 - point.normal.dot(cv::normalize(sun_ - cv::normalize(sight)));
    const float spread = 1 + 45 * off_mirror;
    return matte + sunlight * (gloss * exposure.sun / (spread * spread));
}

}  // namespace depthlens
