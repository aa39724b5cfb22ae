#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace depthlens {

/// A plane of edge evidence for each direction, one below the other, in units of `evidence_unit`.
struct EvidencePlanes {
    const int16_t* values;
    int width, height;
};

inline constexpr float evidence_unit = 1.F / 1024;

/// Depth steps, a column for each of their numbers. They are sorted by tile, and each tile's are padded with weightless
/// ones to a multiple of `batch`.
struct StepColumns {
    static constexpr int tiles = 25, batch = 16;

    std::vector<float> x, y, normal_x, normal_y, inverse_depth, weight;
    std::vector<int32_t> direction;
    std::array<int, tiles> tile_ends{};
    double total_weight = 0;
};

/// Where a fit puts a step, in pixels: origin + scale * place + turn * the place turned by 90 degrees
/// + proximity * parallax - fattening * normal. The proximity is (inverse depth - middle) * per_span, within its
/// limits.
struct StepPlacement {
    static constexpr float least_proximity = -1, most_proximity = 2.5F;

    float origin_x, origin_y, parallax_x, parallax_y;
    float scale, turn, fattening, middle, per_span;
};

/// The nearest pixel of each placed step.
void place_steps(const StepColumns& steps, StepPlacement placement, int32_t* columns, int32_t* rows);

/// The weighted sum of the evidence under the placed steps, between pixels. It is 0 outside the picture.
float evidence_under(EvidencePlanes planes, const StepColumns& steps, StepPlacement placement);

/// Adds the same to `sums` for each of some offsets from there, by the nearest pixel. Their number is a multiple of 8.
void add_evidence_at_offsets(EvidencePlanes planes, const StepColumns& steps, StepPlacement placement,
                             std::span<const int32_t> offsets_x, std::span<const int32_t> offsets_y, float* sums);

/// The least squares for shift in x and y, scale, turn, parallax in x and y, and fattening.
struct MatchSums {
    static constexpr int unknowns = 7;

    std::array<std::array<float, unknowns>, unknowns> matrix{};
    std::array<std::array<float, unknowns>, StepColumns::tiles> by_tile{};  ///< the right side
    float weight = 0;
};

/// Matches each placed step to the best edge within two pixels along its normal.
MatchSums match_steps(EvidencePlanes planes, const StepColumns& steps, StepPlacement placement);

/// So many shifts along a row are summed at once.
inline constexpr int window_width = 64;

/// The evidence under one depth step at the first shift.
struct EvidenceWindow {
    const int16_t* corner;
    int16_t weight;  ///< its share of all weights, in 15 bits, so that no sum overflows
};

/// Adds the windows' weighted values to the continuous `sums`. Each product is rounded. The rows of a window are
/// `stride` apart, and `columns` is a multiple of `window_width`.
void add_windows(std::span<const EvidenceWindow> windows, ptrdiff_t stride, int rows, int columns, int16_t* sums);

}  // namespace depthlens
