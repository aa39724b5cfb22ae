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

}  // namespace depthlens
