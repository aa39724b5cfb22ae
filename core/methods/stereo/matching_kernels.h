#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace depthlens::stereo {

/// What is compared between views: a byte of each for every sample.
enum Plane : uint8_t { Luminance, Blue, Green, Red, Gradient, Census0, Census1, Census2, PlaneCount };

/// The differences between two samples are counted in this many bins; the last takes all larger ones.
inline constexpr int census_bins = 25, colour_bins = 32, gradient_bins = 16;

inline constexpr int highest_data_cost = 250;

/// A bit for each neighbour that is darker than the centre; the first gives the highest.
void census_bits(const uint8_t* centre, std::array<const uint8_t*, 8> neighbours, int count, uint8_t* bits);

/// The cost of each bin of the three differences, doubled, so that rounding three times loses little.
struct DifferenceCosts {
    std::array<uint8_t, 32> census{};
    std::array<uint8_t, colour_bins> colour{};
    std::array<uint8_t, gradient_bins> gradient{};
};

using Sample = std::array<uint8_t, PlaneCount>;
using Candidates = std::array<const uint8_t*, PlaneCount>;  ///< for each plane, a byte for each label

/// Half the sums of those entries, up to the highest. `count` is a multiple of 16.
void difference_costs(const Sample& own, const Candidates& others, const DifferenceCosts& tables, int count,
                      uint8_t* costs);

}  // namespace depthlens::stereo
