#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace depthlens {

/// 255 where a disparity differs from one of its four neighbours' by more than `edge_step`. The two ends are left
/// alone.
void mark_outline(const float* above, const float* row, const float* below, int width, float edge_step, uint8_t* marks);

/// A level of the pyramid of a view's background. Each cell has the mean colour and disparity of the background in
/// its square, and the share of the square that this covers. A row holds these planes side by side.
struct BackgroundLevel {
    enum Plane : uint8_t { Blue, Green, Red, Disparity, Cover, Planes };

    /// Each plane repeats its first cell once before it, and its last twice after it.
    static constexpr int margins = 3;

    float* cells;
    int width, height;

    float* row(int y, int plane) const { return cells + (ptrdiff_t{y} * Planes + plane) * (width + margins) + 1; }
};

/// Makes row `y` of a level from a row of pixels, whose colours are three bytes each.
void cells_of_pixels(const uint8_t* colours, const float* disparity, const uint8_t* holes, BackgroundLevel level,
                     int y);

/// Makes row `y` of `level` from two rows of `finer`, without whatever is nearer than the farthest surface.
void reduce_cells(BackgroundLevel finer, int top, int bottom, float tolerance, BackgroundLevel level, int y);

struct BackgroundColour {
    std::array<float, 3> colour{};
    int smooth_for = 1;  ///< pixels; deep in a hole only coarse levels speak
};

/// Takes from each level, fine to coarse, as much as it knows of the surface at `disparity` round a pixel. The first
/// level has half the picture's size.
BackgroundColour background_at(std::span<const BackgroundLevel> pyramid, int x, int y, float disparity,
                               float tolerance);

}  // namespace depthlens
