#pragma once

#include <cstdint>

namespace depthlens {

/// A number's place in a table of 256 colours is start + slope * number, or start + slope / number.
struct ColourRamp {
    static constexpr int missing = 256;

    float slope, start;
    bool is_inverse;
};

/// Rounded down, and within the table. `valid` may be null.
void colour_indices(ColourRamp ramp, const float* numbers, const uint8_t* valid, int width, int32_t* indices);

}  // namespace depthlens
