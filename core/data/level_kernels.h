#pragma once

#include <cstdint>

namespace depthlens {

/// How levels become stored numbers, and which of those read as a measurement.
struct LevelStorage {
    float unit, origin;
    bool is_inverse;
    float lowest;
    float mark;        ///< of a missing pixel
    float mark_reach;  ///< what a file would round to the mark
};

/// Replaces each new level in `row` by its stored number. Where that cannot be stored, or the level has not changed,
/// or the pixel is not valid, the `old` number stays.
void store_changed_levels(LevelStorage storage, const float* old_levels, const float* old, const uint8_t* valid,
                          int width, float* row);

/// Each stored number divided by `scale`, or the inverse of that.
void convert_stored(const float* stored, const uint8_t* valid, int width, float scale, bool inverts,
                    float where_missing, float* converted);

/// As for `convert_stored`, and the number of a missing pixel.
struct InverseDepthStorage {
    float scale;
    bool inverts;
    float missing;
};

/// Replaces each inverse depth in `row` by its stored number, or by the `old` one if that means the same. Pixels
/// that cannot be stored are cleared in `valid`.
void store_inverse_depth(InverseDepthStorage storage, const float* old, const uint8_t* old_valid, int width, float* row,
                         uint8_t* valid);

}  // namespace depthlens
