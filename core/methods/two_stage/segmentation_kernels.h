#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace depthlens {

/// A level is kept as the bin of the nearest whole level, and what is left. The bins reach far beyond 0..255, because
/// those levels span only the robust range of a map that is not 8-bit.
struct LevelBins {
    static constexpr int count = 4096, of_zero = 1024;
    static constexpr int none = -1;           ///< for a missing pixel, and for a level that has no bin
    static constexpr int fraction_bits = 12;  ///< of what is left
    static constexpr int margin = 16;         ///< so many can be read beyond the last, in a picture and in a histogram
};

/// Returns whether anything is left of any level.
bool bin_levels(const float* levels, const uint8_t* valid, int count, int16_t* bins, int16_t* fractions);

/// The lowest and the highest bin in a window. At least one pixel has one.
std::array<int, 2> range_of_bins(const int16_t* corner, ptrdiff_t stride, int columns, int rows);

/// Neighbours mostly share a bin. So a histogram has several parts, and one count need not wait for the last.
inline constexpr int histogram_parts = 4;

/// A histogram added up along its first `bins` bins: the counts, and the counts times their bins' indices.
struct RunningTotals {
    int32_t *counts, *sums;
    int bins;
};

/// The parts are `stride` apart. The bins after the last are empty.
void add_up_histogram(const uint16_t* first_part, ptrdiff_t stride, const RunningTotals& totals);

/// As otsu_split: the middle of the bins after which a split is best.
int otsu_bin(const RunningTotals& totals);

/// The bins of the samples of two ranks, counted from 1.
std::array<int, 2> bins_of_ranks(const RunningTotals& totals, int first_rank, int second_rank);

/// Windows' splits, a column for each of their numbers. Each can be read `margin` beyond its end.
struct SplitColumns {
    static constexpr int margin = 8;

    const float *row, *last_lower_bin, *lower_value, *upper_value;
};

/// The mean of the values that a bin gets from those of `count` splits that lie within `reach` of `row`.
float mean_split_value(const SplitColumns& splits, int count, int row, int reach, int bin);

}  // namespace depthlens
