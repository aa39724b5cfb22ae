#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace depthlens {

/// So many shifts along a row are summed at once.
inline constexpr int window_width = 64;

/// The evidence under one depth step at the first shift.
struct EvidenceWindow {
    const int16_t* corner;
    int16_t weight;  ///< its share of all weights, in 15 bits, so that no sum overflows
};

/// The weighted sums of the `window_width` values at `offset` from each corner. Each product is rounded.
void sum_windows(std::span<const EvidenceWindow> windows, size_t offset, int16_t* sums);

}  // namespace depthlens
