#include "core/scenes/patterns.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace depthlens {
namespace {

float fraction(float value) {
    return value - static_cast<float>(cvFloor(value));
}

/// 0 at the middle of each unit, and 0.5 at its ends.
float off_middle(float value) {
    return std::abs(fraction(value) - 0.5F);
}

template <class T>
T mix(const T& from, const T& to, float share) {
    return from + (to - from) * share;
}

/// -1..1, fixed for each point of the lattice.
float lattice_value(int x, int y, int z) {
    uint32_t bits = static_cast<uint32_t>(x) * 0x9E3779B1U + static_cast<uint32_t>(y) * 0x7FEB352DU +
                    static_cast<uint32_t>(z) * 0x2C1B3C6DU;
    bits = (bits ^ (bits >> 15)) * 0x846CA68BU;
    return static_cast<float>(static_cast<int32_t>(bits)) * 0x1p-31F;
}

float flat_noise(float u, float v, int layer) {
    const int x = cvFloor(u), y = cvFloor(v);
    const float across = fraction(u);
    return mix(mix(lattice_value(x, y, layer), lattice_value(x + 1, y, layer), across),
               mix(lattice_value(x, y + 1, layer), lattice_value(x + 1, y + 1, layer), across), fraction(v));
}

/// Metres across and up the unrolled surface.
cv::Point2f unroll(const Solid& solid, const cv::Vec3f& point, const cv::Vec3f& normal) {
    if (solid.shape == Shape::Ellipsoid || solid.shape == Shape::Cone) {
        return {cv::fastAtan2(point[0], point[2]) * static_cast<float>(CV_PI / 180) * solid.half_size[0], point[1]};
    }
    if (normal[2] != 0) return {point[0], point[1]};
    return normal[0] != 0 ? cv::Point2f(point[2], point[1]) : cv::Point2f(point[0], point[2]);
}

Colour planks(const Material& material, cv::Point2f repeats) {
    const int column = cvFloor(repeats.x);
    const float along = repeats.y / 7 + lattice_value(column, 0, 0);
    const float tone =
        0.3F * lattice_value(column, cvFloor(along), 1) + 0.3F * flat_noise(repeats.x * 11, along * 8, 2);
    const bool joint = off_middle(repeats.x) > 0.48F || off_middle(along) > 0.497F;
    return mix(material.base, material.accent, 0.5F + tone) * (joint ? 0.62F : 1.F);
}

/// Stripes above a painted dado.
Colour wallpaper(const Material& material, cv::Point2f at) {
    constexpr float dado = 0.62F;
    if (at.y > dado) return fraction(at.x / material.period) < 0.5F ? material.base : material.accent;
    if (at.y > dado - 0.035F) return material.trim * 1.15F;
    const bool groove = at.y > dado - 0.045F || off_middle(at.x / material.period) > 0.47F;
    return material.trim * (groove ? 0.78F : 1.F);
}

Colour woven_rug(const Material& material, cv::Point2f at, float from_rim) {
    if (from_rim < 0.035F) return material.accent;
    if (from_rim < 0.06F) return material.base;
    if (from_rim < 0.08F) return material.trim;
    if (from_rim < 0.11F) return material.base;
    const float diamond = off_middle(at.x / material.period) + off_middle(at.y / material.period);
    if (diamond < 0.16F) return material.accent;
    return std::abs(diamond - 0.5F) < 0.05F ? material.trim : material.base;
}

/// Pictures are drawn on -1..1 from bottom to top.
Colour sunset(const Material& material, cv::Point2f at) {
    if (at.y < -0.52F + 0.14F * std::sin(2.2F * at.x + 2.6F)) return material.trim;
    if (at.y < -0.2F + 0.16F * std::sin(2.6F * at.x - 0.4F)) return mix(material.trim, material.base, 0.25F);
    const cv::Point2f from_sun = at - cv::Point2f(-0.25F, 0.2F);
    if (from_sun.dot(from_sun) < 0.11F) return material.accent;
    return mix(material.base, material.accent, 0.4F - 0.35F * at.y);
}

Colour arches(const Material& material, cv::Point2f at) {
    const float above = std::max(at.y - 0.1F, 0.F);
    const float ring = std::sqrt(at.x * at.x + above * above) / 0.135F;
    if (at.y < -0.62F || ring < 1 || ring > 4 || fraction(ring) > 0.78F) return material.base;
    if (ring < 2) return mix(material.accent, material.base, 0.4F);
    return ring < 3 ? material.accent : material.trim;
}

Colour framed_picture(const Solid& solid, cv::Point2f at, float from_rim) {
    if (from_rim < 0.018F) return {0.025F, 0.04F, 0.07F};
    if (from_rim < 0.06F) return {0.82F, 0.9F, 0.94F};
    const auto draw = solid.material.pattern == Pattern::Sunset ? sunset : arches;
    return draw(solid.material, at / solid.half_size[1]);
}

}  // namespace

Colour printed_colour(const Solid& solid, const cv::Vec3f& point, const cv::Vec3f& normal) {
    const Material& material = solid.material;
    if (material.pattern == Pattern::Plain) return material.base;
    const cv::Point2f at = unroll(solid, point, normal);
    const cv::Point2f repeats = at / material.period;
    const float from_rim = std::min(solid.half_size[0] - std::abs(at.x), solid.half_size[1] - std::abs(at.y));
    const auto accent_if = [&](bool inked) { return inked ? material.accent : material.base; };
    switch (material.pattern) {
        case Pattern::Stripes:
            return accent_if(fraction(repeats.x) > 0.5F);
        case Pattern::Bands:
            return accent_if(off_middle(repeats.y) < 0.14F);
        case Pattern::Checks:
            return accent_if((fraction(repeats.x) > 0.5F) != (fraction(repeats.y) > 0.5F));
        case Pattern::Dots:
            return accent_if(cv::norm(cv::Point2f(off_middle(repeats.x), off_middle(repeats.y))) < 0.24);
        case Pattern::Planks:
            return planks(material, repeats);
        case Pattern::Wallpaper:
            return wallpaper(material, at);
        case Pattern::Rug:
            return woven_rug(material, at, from_rim);
        case Pattern::Sunset:
        case Pattern::Arches:
            return framed_picture(solid, at, from_rim);
        case Pattern::Plain:
            break;
    }
    return material.base;
}

float grain_at(const Material& material, const cv::Vec3f& point) {
    // The lattice is askew to walls and floors, on which its rows would show.
    constexpr float per_metre = 130;
    const cv::Vec3f at = cv::Matx33f(2, -1, 2, 2, 2, -1, -1, 2, 2) * point * (per_metre / 3);
    const int layer = cvFloor(at[2]);
    return 1 +
           material.grain * mix(flat_noise(at[0], at[1], layer), flat_noise(at[0], at[1], layer + 1), fraction(at[2]));
}

}  // namespace depthlens
