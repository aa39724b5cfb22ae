#pragma once

#include <cmath>

#include "core/methods/detection/evidence.h"
#include "core/methods/detection/forest.h"

// The arithmetic that features and proposals share. It stays within 16 bits, so that loops over lanes vectorise well.

namespace depthlens {

/// By value, unlike std::min and std::max, whose references the compiler may turn into branches.
template <class T>
T smaller(T a, T b) {
    return a < b ? a : b;
}

template <class T>
T larger(T a, T b) {
    return a > b ? a : b;
}

/// The padded planes, seen from the first pixel of a strip.
struct Neighbours {
    Neighbours(const Evidence& evidence, const Belief& belief, cv::Point start)
        : Neighbours(evidence, belief, evidence.offset_of(start)) {}

    /// The largest difference of a channel between two offsets.
    uint8_t colour_distance(ptrdiff_t a, ptrdiff_t b) const {
        return larger(apart(luma[a], luma[b]), larger(apart(red[a], red[b]), apart(blue[a], blue[b])));
    }

    /// The next row's strip will want these, and the taps are too many for the processor to foresee.
    void prefetch_below(ptrdiff_t offset) const {
        const ptrdiff_t middle = offset + row_length + lanes / 2;
        __builtin_prefetch(height + middle, 0, 2);
        for (const uint8_t* plane : {luma, red, blue, trust}) __builtin_prefetch(plane + middle, 0, 2);
    }

    ptrdiff_t row_length;
    const int16_t* height;
    const uint8_t *luma, *red, *blue, *trust;

private:
    Neighbours(const Evidence& evidence, const Belief& belief, int offset)
        : row_length(evidence.height.cols),
          height(evidence.height[0] + offset),
          luma(evidence.colour[0][0] + offset),
          red(evidence.colour[1][0] + offset),
          blue(evidence.colour[2][0] + offset),
          trust(belief.trust[0] + offset) {}

    static uint8_t apart(uint8_t a, uint8_t b) { return larger(a, b) - smaller(a, b); }
};

/// The product of two shares of 256.
inline uint16_t times(uint16_t a, uint16_t b) {
    return static_cast<uint16_t>(a * b) >> 8;
}

/// 255 for equal colours, half of it at a distance of 8, and 2 from 35 on.
inline uint16_t likeness(uint8_t colour_distance) {
    const uint8_t capped = smaller<uint8_t>(colour_distance, 50);
    const auto linear = static_cast<uint16_t>(255 - 5 * capped);
    const uint16_t square = times(linear, linear);
    return times(square, square) + 2;
}

inline uint8_t to_feature(float value) {
    return static_cast<uint8_t>(smaller(255, larger(0, static_cast<int>(value))));
}

/// The square root spends the 8 bits where they matter, on small values.
inline uint8_t root_feature(float value, float full) {
    return to_feature(255 * std::sqrt(value * (1 / full)));
}

inline uint8_t signed_feature(float value, float full) {
    return to_feature(130 + std::copysign(127 * std::sqrt(std::abs(value) * (1 / full)), value));
}

}  // namespace depthlens
