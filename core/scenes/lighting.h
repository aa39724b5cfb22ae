#pragma once

#include "core/scenes/solid_grid.h"

namespace depthlens {

/// A point of a solid's surface, in the world.
struct SurfacePoint {
    const PlacedSolid* solid = nullptr;
    cv::Vec3f position;
    cv::Vec3f normal;
};

/// How much of each light reaches a point, 0..1. It varies slowly, so neighbouring samples can share it.
struct Exposure {
    float sun = 0;
    float sky = 0;
};

/// Soft shadows and contact shading, estimated from distances to the solids: one ray a point, and no noise.
class Lighting {
public:
    /// Refers to `solids`, which must outlive it.
    Lighting(const Daylight& daylight, std::span<const PlacedSolid> solids);

    Exposure exposure(const SurfacePoint& point) const;

    /// The light that a surface of colour `albedo` sends back along `sight`, the direction in which it is seen.
    Colour shade(const SurfacePoint& point, const Colour& albedo, Exposure exposure, const cv::Vec3f& sight) const;

private:
    cv::Point2f seen_from_sun(const cv::Vec3f& point) const;
    float window_share(cv::Point2f from_sun) const;
    float sun_share(const SurfacePoint& point) const;
    float sky_share(const SurfacePoint& point) const;

    Daylight daylight_;
    cv::Vec3f sun_, across_, up_;
    SolidGrid shadow_casters_;  ///< as the sun sees them
    SolidGrid neighbours_;      ///< as seen from the front
};

}  // namespace depthlens
