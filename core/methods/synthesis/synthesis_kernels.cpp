#include "core/methods/synthesis/synthesis_kernels.h"

#include <algorithm>
#include <cfloat>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/methods/synthesis/synthesis_kernels.cpp"
#include <hwy/foreach_target.h>

#include "core/base/simd.h"

HWY_BEFORE_NAMESPACE();
namespace depthlens::HWY_NAMESPACE {

using Level = BackgroundLevel;

void mark_outline(const float* above, const float* row, const float* below, int width, float edge_step,
                  uint8_t* marks) {
    for_each_vector<float>(width - 2, [&](auto d, ptrdiff_t before) HWY_ATTR {
        const ptrdiff_t x = before + 1;
        const auto steps_to = [&](const float* other)
                                  HWY_ATTR { return Abs(load(d, other) - load(d, row + x)) > splat(d, edge_step); };
        store_mask(d,
                   Or(Or(steps_to(row + x - 1), steps_to(row + x + 1)), Or(steps_to(above + x), steps_to(below + x))),
                   marks + x);
    });
}

HWY_INLINE void repeat_ends(Level level, int y) {
    for (int plane = 0; plane < Level::Planes; ++plane) {
        float* row = level.row(y, plane);
        row[-1] = row[0];
        row[level.width] = row[level.width + 1] = row[level.width - 1];
    }
}

void cells_of_pixels(const uint8_t* colours, const float* disparity, const uint8_t* holes, BackgroundLevel level,
                     int y) {
    for_each_vector<float>(level.width, [&](auto d, ptrdiff_t x) HWY_ATTR {
        const hn::Rebind<uint8_t, decltype(d)> bytes;
        const hn::RebindToSigned<decltype(d)> whole;
        auto channels = zeros<3>(bytes);
        LoadInterleaved3(bytes, colours + 3 * x, channels[0], channels[1], channels[2]);
        for (int c = 0; c < 3; ++c) store(ConvertTo(d, PromoteTo(whole, channels[c])), level.row(y, c) + x);
        store(load(d, disparity + x), level.row(y, Level::Disparity) + x);
        store(IfThenElseZero(is_zero(d, holes + x), splat(d, 1)), level.row(y, Level::Cover) + x);
    });
    repeat_ends(level, y);
}

void reduce_cells(BackgroundLevel finer, int top, int bottom, float tolerance, BackgroundLevel level, int y) {
    for_each_vector<float>(level.width, [&](auto d, ptrdiff_t x) HWY_ATTR {
        using Square = std::array<hn::Vec<decltype(d)>, 4>;
        const auto square_of = [&](int plane) HWY_ATTR {
            Square cells = zeros<4>(d);
            LoadInterleaved2(d, finer.row(top, plane) + 2 * x, cells[0], cells[1]);
            LoadInterleaved2(d, finer.row(bottom, plane) + 2 * x, cells[2], cells[3]);
            return cells;
        };
        const Square disparity = square_of(Level::Disparity);
        Square weights = square_of(Level::Cover);
        auto farthest = splat(d, FLT_MAX);
        for (size_t i = 0; i < 4; ++i)
            farthest = IfThenElse(And(weights[i] > Zero(d), disparity[i] < farthest), disparity[i], farthest);
        for (size_t i = 0; i < 4; ++i)
            weights[i] = IfThenElseZero(disparity[i] <= farthest + splat(d, tolerance), weights[i]);
        const auto total = (weights[0] + weights[1]) + (weights[2] + weights[3]);
        const auto share = splat(d, 1) / Max(total, splat(d, 1e-30F));
        for (int plane = 0; plane < Level::Cover; ++plane) {
            const Square cells = square_of(plane);
            store(((cells[0] * weights[0] + cells[1] * weights[1]) + (cells[2] * weights[2] + cells[3] * weights[3])) *
                      share,
                  level.row(y, plane) + x);
        }
        store(total * splat(d, 0.25F), level.row(y, Level::Cover) + x);
    });
    repeat_ends(level, y);
}

using Four = Widest<float, 4>;

/// The quadratic B-spline's weights for three cells, at `offset` from the middle one, and a 0.
HWY_INLINE hn::Vec<Four> spline(float offset) {
    static constexpr std::array<float, 4> centres{0.5F, 0, -0.5F, 0}, factors{0.5F, -1, 0.5F, 0}, bases{0, 0.75F, 0, 0};
    const auto away = load(Four(), centres.data()) - splat(Four(), offset);
    return load(Four(), bases.data()) + load(Four(), factors.data()) * away * away;
}

HWY_INLINE float sum_of_three(hn::Vec<Four> lanes) {
    std::array<float, 4> values{};
    store(lanes, values.data());
    return values[0] + values[1] + values[2];
}

BackgroundColour background_at(std::span<const BackgroundLevel> pyramid, int x, int y, float disparity,
                               float tolerance) {
    constexpr float trust = 2;  // half a neighbourhood is enough
    const Four d;
    const auto sharpness = splat(d, 1 / tolerance);
    auto colour = zeros<3>(d);
    BackgroundColour found;
    float wanted = 1, taken = 0, scale = 1;
    for (const Level& level : pyramid) {
        scale /= 2;
        const float place_x = (static_cast<float>(x) + 0.5F) * scale, place_y = (static_cast<float>(y) + 0.5F) * scale;
        const auto column = static_cast<int>(place_x), row = static_cast<int>(place_y);
        const auto across = spline(place_x - static_cast<float>(column) - 0.5F);
        std::array<float, 4> down{};
        store(spline(place_y - static_cast<float>(row) - 0.5F), down.data());
        auto sums = zeros<3>(d);
        auto totals = Zero(d);
        for (int j = 0; j < 3; ++j) {
            const auto cells = [&, at = std::clamp(row + j - 1, 0, level.height - 1)](int plane)
                                   HWY_ATTR { return load(d, level.row(at, plane) + column - 1); };
            const auto away = (cells(Level::Disparity) - splat(d, disparity)) * sharpness;
            const auto weights =
                cells(Level::Cover) * across * splat(d, down[j]) / (splat(d, 1) + away * away * (away * away));
            for (int c = 0; c < 3; ++c) sums[c] += cells(c) * weights;
            totals += weights;
        }
        const float total = sum_of_three(totals);
        if (total == 0 && taken == 0) found.smooth_for *= 2;
        if (total < 1e-20F) continue;
        const float share = wanted * std::min(1.F, trust * total);
        for (int c = 0; c < 3; ++c) colour[c] += sums[c] * splat(d, share / total);
        taken += share;
        wanted -= share;
        if (wanted < 0.03F) break;
    }
    for (int c = 0; c < 3; ++c) found.colour[c] = taken > 0 ? sum_of_three(colour[c]) / taken : 0;
    return found;
}

}  // namespace depthlens::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace depthlens {

HWY_EXPORT(mark_outline);
void mark_outline(const float* above, const float* row, const float* below, int width, float edge_step,
                  uint8_t* marks) {
    HWY_DYNAMIC_DISPATCH(mark_outline)(above, row, below, width, edge_step, marks);
}

HWY_EXPORT(cells_of_pixels);
void cells_of_pixels(const uint8_t* colours, const float* disparity, const uint8_t* holes, BackgroundLevel level,
                     int y) {
    HWY_DYNAMIC_DISPATCH(cells_of_pixels)(colours, disparity, holes, level, y);
}

HWY_EXPORT(reduce_cells);
void reduce_cells(BackgroundLevel finer, int top, int bottom, float tolerance, BackgroundLevel level, int y) {
    HWY_DYNAMIC_DISPATCH(reduce_cells)(finer, top, bottom, tolerance, level, y);
}

HWY_EXPORT(background_at);
BackgroundColour background_at(std::span<const BackgroundLevel> pyramid, int x, int y, float disparity,
                               float tolerance) {
    return HWY_DYNAMIC_DISPATCH(background_at)(pyramid, x, y, disparity, tolerance);
}

}  // namespace depthlens
#endif
