#pragma once

#include <cstddef>
#include <cstdint>

namespace depthlens {

/// For each column, the number of its values that are not NaN, their sum, and the sum of their squares.
struct ColumnMoments {
    float *count, *sum, *squares;
};

void column_moments(const float* first_row, ptrdiff_t stride, int rows, int width, ColumnMoments moments);

/// The standard deviation over the `window` columns from each one on. It is NaN where the value is.
void window_deviations(const float* values, ColumnMoments moments, int width, int window, float* deviations);

/// For each column, the sum and the number of its disparities that are not guessed. Both pictures are continuous.
void seen_column_sums(const float* disparity, const uint8_t* guessed, int rows, int width, float* sums, float* counts);

/// A picture of bytes, with a further row and three further columns that can be read.
struct PaddedBytes {
    const uint8_t* pixels;
    int stride, width, height;
};

/// Row `y` of the picture, with each pixel fetched bilinearly from its own shift away. It is NaN outside.
void fetch_shifted(PaddedBytes picture, int y, const float* shifts_x, const float* shifts_y, float* fetched);

struct JudgedRow {
    const float* expected;
    const uint8_t* rendered;
    const float* disparity;
    const uint8_t* guessed;
    float slope, intercept;  ///< make a level, from 0 to 1, of a disparity
    float gain;              ///< levels for each step of luma
};

/// Eqs. 6, 7 and 15. All three are NaN where the pixel is guessed, or nothing is expected.
void ideal_depth_row(JudgedRow row, int width, float* depth, float* ideal, float* difference);

/// Eq. 19, from 0 to `best`. Without `to` and `ti`, it is the spatial part.
void pool_outliers(const float* so, const float* to, const float* ti, int count, float best, float* pooled);

}  // namespace depthlens
