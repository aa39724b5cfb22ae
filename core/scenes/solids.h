#pragma once

#include "core/scenes/scene.h"

// Short ways to write down the solids of a scene.

namespace depthlens {

Solid floor_plane(const Material& material);
Solid back_wall(const Material& material);
Solid sphere(const cv::Vec3f& centre, float radius, const Material& material);
Solid ellipsoid(const cv::Vec3f& centre, const cv::Vec3f& half_size, const Material& material);

/// Stands on `foot`, turned by `yaw` radians about the vertical.
Solid box(const cv::Vec3f& foot, const cv::Vec3f& size, const Material& material, float yaw = 0);

/// A cone with flat ends, or a cylinder, between two points.
Solid cone(const cv::Vec3f& from, const cv::Vec3f& to, float from_radius, float to_radius, const Material& material);

/// A flat ellipsoid between two points, with its face turned towards the viewer.
Solid leaf(const cv::Vec3f& from, const cv::Vec3f& to, float width, const Material& material);

/// A millimetre thick, so that its outline is an edge of the texture alone. Lies on the floor.
Solid rug(float x, float z, cv::Size2f size, const Material& material);

/// As thin as a rug. Hangs on the back wall.
Solid poster(float x, float y, cv::Size2f size, const Material& material);

}  // namespace depthlens
