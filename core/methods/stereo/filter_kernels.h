#pragma once

#include <cstddef>
#include <cstdint>

namespace depthlens::stereo {

/// A square of pixels whose rows each hold these planes side by side. Sixteen columns of each can be read.
struct VoterWindow {
    enum Plane : uint8_t { Blue, Green, Red, Value, Votes, Planes };  ///< a pixel has up to two votes
    static constexpr int widest = 15;

    const int16_t* corner;
    ptrdiff_t plane;
    int side;
};

/// The weighted median of the values. A vote weighs 1 + 1000 exp(-d / 8), where d is the largest difference of a
/// channel from the middle pixel's.
int colour_weighted_median(VoterWindow window);

/// For each pixel of a row, the mean of those in a square round it that differ from it by `limit` at most.
/// `corner` is that of the first pixel's square.
void mean_of_similar(const float* corner, ptrdiff_t stride, int side, float limit, int width, float* means);

}  // namespace depthlens::stereo
