#pragma once

#include <array>
#include <cstdint>

#include "core/methods/detection/forest.h"
#include "core/methods/detection/neighbours.h"

namespace depthlens {

/// What a strip's neighbours say: how much higher each is, and how much it counts.
struct StripVotes {
    static constexpr int taps = 76, close_taps = 16;
    static constexpr int16_t no_tap = -1;

    std::array<Lanes<int16_t>, taps> rise, weight;
    Lanes<int16_t> total, farther, nearer, close;
};

/// Heights that differ by more than `tolerance` are of different surfaces.
void collect_votes(Neighbours around, const std::array<const Tap*, StripVotes::taps>& window, int tolerance,
                   StripVotes& votes);

/// The lowest rise up to which more than `rank` of the first `count` taps' weight lies.
Lanes<int16_t> rise_of_rank(const StripVotes& votes, int count, const Lanes<int16_t>& rank);

/// Writes eleven features of the support for a rise, and returns the weightiest tap that has it. A rise too small to be
/// worth making has no tap.
Lanes<int16_t> describe_support(const StripVotes& votes, const Lanes<int16_t>& rise, int tolerance, float wrong_height,
                                Lanes<uint8_t>* features);

/// The pixels of a small window. One without a value has no weight.
struct Ballots {
    static constexpr int count = 25;

    std::array<float, 32> values{}, weights{};
    std::array<float, 32> colour_squares{};  ///< the squared distance from the middle pixel's colour
};

/// The median of the values, whose weights fall with the distance in colour.
float median_of_ballots(const Ballots& ballots);

}  // namespace depthlens
