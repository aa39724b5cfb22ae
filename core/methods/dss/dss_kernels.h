#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace depthlens {

/// A 3x3 Gaussian of sigma 0.5 with zeros outside. `scratch` is two longer than `width`, and starts and ends with 0.
void blur_for_halving(const uint8_t* above, const uint8_t* row, const uint8_t* below, int width, double* scratch,
                      uint8_t* blurred);

inline constexpr int halving_taps = 8;

/// The bicubic filter of a halving, across eight rows.
void bicubic_of_rows(std::array<const uint8_t*, halving_taps> rows, int width, uint8_t* filtered);

/// Orientations are counted in bins of 30 degrees. This one takes 180 degrees, which counts for none.
inline constexpr int no_orientation = 12;

/// Eqs. 1, 2 and 6. The gradient is (right - left) * gain_x, (below - above) * gain_y.
struct GradientRun {
    const uint8_t *left, *right, *above, *below;
    float gain_x, gain_y;
};

void gradients_and_orientations(GradientRun run, int count, float* magnitudes, int32_t* bins);

inline constexpr int moment_side = 8;
using MomentBlock = std::array<std::array<float, moment_side>, moment_side>;

/// Eqs. 3 and 4: the squared moments of a row of whole blocks, summed by order. `basis` is [position][order].
MomentBlock moment_powers(const float* strip, ptrdiff_t stride, int width, const MomentBlock& basis);

}  // namespace depthlens
