#pragma once

#include <cstdint>
#include <span>

namespace depthlens {

inline constexpr int widest_blur_radius = 15;

/// One row of a Gaussian blur, from the 2 r + 1 `rows` round it. The r + 1 `weights` go from the middle outwards.
/// `scratch` has room for r more at either end of `width`. With weights that add up to 256, bytes round as in OpenCV.
/// Words take at most 15 bits.
void blur_bytes(std::span<const uint8_t* const> rows, const uint16_t* weights, int width, uint16_t* scratch,
                int16_t* blurred);
void blur_words(std::span<const int16_t* const> rows, const float* weights, int width, float* scratch,
                int16_t* blurred);

/// Three rows, of which the sample before the first and the one after the last can be read.
template <class Sample>
struct ThreeRows {
    const Sample *above, *here, *below;
};

/// A gradient is a pair of numbers, for x and y. Of the channels, the one with the strongest counts at each pixel.
/// `scratch` is as long as the result.
void strongest_sobel(std::span<const ThreeRows<int16_t>> channels, int width, int16_t* scratch, int16_t* gradients);

/// The magnitudes, rounded down, and no higher than `ceiling`.
void magnitude_bins(const int16_t* gradients, int width, int ceiling, int32_t* bins);

void square_magnitudes(const int16_t* gradients, int width, int32_t* squares);

inline constexpr uint8_t weak_peak = 1, strong_peak = 2;

/// Marks the squares that are peaks across the edge: as weak above `low`, and as strong above `high`. The marks start
/// as 0.
void mark_peaks(const int16_t* gradients, ThreeRows<int32_t> squares, int width, int low, int high, uint8_t* marks);

/// For each of `count` points, a multiple of 8, the first of the `places` that is nearest. Those are pairs of x and y.
void nearest_points(std::span<const float> places, const float* from_x, const float* from_y, int count,
                    int32_t* nearest);

}  // namespace depthlens
