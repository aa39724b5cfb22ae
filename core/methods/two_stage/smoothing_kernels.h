#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace depthlens {

/// Pixels side by side.
struct LevelRun {
    const float* levels;
    const uint8_t* valid;

    LevelRun operator+(ptrdiff_t pixels) const { return {levels + pixels, valid + pixels}; }
};

/// 255 for the valid pixels that differ by no more than `lambda` from each of their valid `arms`.
void mark_even_pixels(LevelRun centre, std::array<LevelRun, 4> arms, int count, float lambda, uint8_t* marks);

/// exp(factor * difference^2) for each pair of levels. It is 0 below `least_exponent`.
void link_weights(const float* from, const float* to, int count, float factor, float least_exponent, float* weights);

/// Both sides are multiples of 4, and both matrices are continuous.
void transpose_floats(const float* from, ptrdiff_t rows, ptrdiff_t columns, float* to);

/// Lines that lie side by side, `stride` apart from step to step.
struct Lines {
    float* sum;
    float* mass;
    float* links;  ///< `lanes` apart. Link i joins steps i - 1 and i; links 0 and `length` are 0.
    ptrdiff_t stride;
    int length;
    int lanes;
};

/// The first half of solving (1 + lambda * Laplacian) u = u along each line, for the sum and the mass, by Gaussian
/// elimination. Steps are taken in order, and read the links up to `end`. Their ratios overwrite the links.
void eliminate_steps(Lines lines, int begin, int end, float lambda);

/// The second half.
void substitute_back(Lines lines);

/// The same, but it leaves only sum / mass, in the sum's place. `carried` is room for two steps.
void substitute_and_divide(Lines lines, float* carried);

}  // namespace depthlens
