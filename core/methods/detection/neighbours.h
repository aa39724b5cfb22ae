#pragma once

#include <cstddef>
#include <cstdint>

namespace depthlens {

/// A neighbour that is consulted.
struct Tap {
    int dx = 0, dy = 0;
    int offset = 0;     ///< in the padded planes
    int16_t step = 0;   ///< a larger difference in height is another surface; it grows with distance, for slopes
    uint16_t pull = 0;  ///< 0..255, falling with distance
};

/// The evidence's padded planes, seen from the first pixel of a strip.
struct Neighbours {
    ptrdiff_t row_length;
    const int16_t* height;
    const uint8_t *luma, *red, *blue, *trust;
};

}  // namespace depthlens
