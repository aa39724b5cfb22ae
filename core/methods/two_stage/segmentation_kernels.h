#pragma once

#include <cstddef>
#include <cstdint>

namespace depthlens {

/// A level in fixed point, whose whole part is its bin. The bins reach far beyond 0..255, because those levels span
/// only the robust range of a map that is not 8-bit.
struct LevelSample {
    static constexpr int fraction_bits = 12, one_level = 1 << fraction_bits;
    static constexpr int bin_count = 4096, bin_of_zero = 1024;
    static constexpr int of_zero = bin_of_zero * one_level + one_level / 2;
    static constexpr int none = -1;  ///< for a missing pixel, and for a level that has no bin
};

void level_samples(const float* levels, const uint8_t* valid, int count, int32_t* samples);

/// Windows' splits, as three planes side by side in each row: the upper class's first bin (0 where there is no
/// split), the lower class's value, and the upper one's. So many more columns can be read.
inline constexpr int split_plane_margin = 16;

/// The mean of the values that the splits in some columns and rows give to a bin.
float mean_split_value(const float* corner, ptrdiff_t plane, int columns, int rows, int bin);

}  // namespace depthlens
