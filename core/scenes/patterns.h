#pragma once

#include "core/scenes/scene.h"

namespace depthlens {

/// The colour printed at a point of a solid's surface, without the grain. Point and normal are in its own axes.
Colour printed_colour(const Solid& solid, const cv::Vec3f& point, const cv::Vec3f& normal);

/// The factor, about 1, by which the material's fine grain changes the brightness there.
float grain_at(const Material& material, const cv::Vec3f& point);

}  // namespace depthlens
