#pragma once

#include "core/scenes/scene.h"

namespace depthlens {

// Numbers are drawn in statements or in braces, never in a call's arguments, whose order is up to the compiler.

/// Spreads the seed: neighbouring states of this generator begin alike.
inline cv::RNG seeded(uint64_t seed) {
    return {(seed + 1) * 0x9E3779B97F4A7C15ULL};
}

cv::Vec3f random_vector(cv::RNG& random, float low, float high);
Colour random_colour(cv::RNG& random);

/// Plain, or with one of the patterns up to `last`.
Material random_material(cv::RNG& random, Pattern last);

/// Noise of about unit deviation that is alike over `blotch` pixels.
cv::Mat1f blotches(cv::Size size, int blotch, cv::RNG& random);

}  // namespace depthlens
