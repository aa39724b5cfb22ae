#pragma once

#include <cstdint>
#include <vector>

namespace depthlens {

/// A pixel at x with the disparity d lands at x + offset - baselines * d.
struct RowShift {
    float baselines, offset;
    float edge_step;  ///< neighbours that differ by more are of two surfaces
};

/// One row of a view. Colours are three bytes each.
template <class Byte, class Number>
struct ViewRow {
    Byte* colours;
    Number* disparity;
    Byte* guessed;
};

/// Room for one row's work.
struct WarpScratch {
    static constexpr int margin = 8;  ///< pixels, at either end of the colours

    explicit WarpScratch(int width)
        : width(width), places(width), colours(3 * (width + 2 * margin)), pixels(width), resampled(3 * width + 1) {}

    int width;
    std::vector<float> places, colours;
    std::vector<int32_t> pixels;
    std::vector<uint8_t> resampled;
};

/// Draws a row's disparities with a z-buffer, and fetches their colours with a Lanczos filter. Where nothing lands,
/// the disparity is NaN.
void warp_row(ViewRow<const uint8_t, const float> source, RowShift shift, WarpScratch& scratch,
              ViewRow<uint8_t, float> target);

}  // namespace depthlens
