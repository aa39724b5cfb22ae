#include "core/methods/alignment/fit_kernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/methods/alignment/fit_kernels.cpp"
#include <hwy/foreach_target.h>

#include "core/base/simd.h"

HWY_BEFORE_NAMESPACE();
namespace depthlens::HWY_NAMESPACE {

using Floats = Widest<float, StepColumns::batch>;
using Wholes = hn::RebindToSigned<Floats>;
using Vector = hn::Vec<Floats>;
constexpr int step_lanes = hn::MaxLanes(Floats());
static_assert(StepColumns::batch == Sums::lanes);

/// A vector's worth of steps where a fit puts them.
struct Placed {
    HWY_INLINE Placed(const StepColumns& steps, ptrdiff_t i, const StepPlacement& to)
        : own_x(load(d, &steps.x[i])),
          own_y(load(d, &steps.y[i])),
          normal_x(load(d, &steps.normal_x[i])),
          normal_y(load(d, &steps.normal_y[i])),
          weight(load(d, &steps.weight[i])),
          direction(load(Wholes(), &steps.direction[i])),
          proximity(Min(Max((load(d, &steps.inverse_depth[i]) - splat(d, to.middle)) * splat(d, to.per_span),
                            splat(d, to.least_proximity)),
                        splat(d, to.most_proximity))),
          x(splat(d, to.origin_x) + splat(d, to.scale) * own_x - splat(d, to.turn) * own_y +
            proximity * splat(d, to.parallax_x) - splat(d, to.fattening) * normal_x),
          y(splat(d, to.origin_y) + splat(d, to.scale) * own_y + splat(d, to.turn) * own_x +
            proximity * splat(d, to.parallax_y) - splat(d, to.fattening) * normal_y) {}

    /// At so many pixels along the normal.
    HWY_INLINE Vector evidence(const EvidencePlanes& planes, int along) const {
        const Wholes whole;
        const Vector wanted_x = x + splat(d, along) * normal_x, wanted_y = y + splat(d, along) * normal_y;
        const auto inside = And(And(wanted_x >= Zero(d), wanted_x < splat(d, planes.width - 1)),
                                And(wanted_y >= Zero(d), wanted_y < splat(d, planes.height - 1)));
        const Vector at_x = IfThenElseZero(inside, wanted_x), at_y = IfThenElseZero(inside, wanted_y),
                     left = Floor(at_x), top = Floor(at_y);
        const auto index =
            (direction * splat(whole, planes.height) + ConvertTo(whole, top)) * splat(whole, planes.width) +
            ConvertTo(whole, left);
        // One word holds a pixel and its right neighbour.
        const auto row = [&](int further) HWY_ATTR {
            const auto pair = GatherOffset(whole, reinterpret_cast<const int32_t*>(planes.values),
                                           hn::ShiftLeft<1>(index + splat(whole, further)));
            const auto first = hn::ShiftRight<16>(hn::ShiftLeft<16>(pair));
            return ConvertTo(d, first) + (at_x - left) * ConvertTo(d, hn::ShiftRight<16>(pair) - first);
        };
        const Vector upper = row(0);
        return IfThenElseZero(inside, (upper + (at_y - top) * (row(planes.width) - upper)) * splat(d, evidence_unit));
    }

    static constexpr Floats d{};
    Vector own_x, own_y, normal_x, normal_y, weight;
    hn::Vec<Wholes> direction;
    Vector proximity, x, y;
};

/// A wild fit lands far outside, but not so far that sums overflow.
HWY_INLINE hn::Vec<Wholes> nearest_pixel(Vector place) {
    const Vector far = splat(Floats(), 1 << 20);
    return NearestInt(IfThenElse(Abs(place) < far, place, far));
}

void place_steps(const StepColumns& steps, StepPlacement placement, int32_t* columns, int32_t* rows) {
    for (ptrdiff_t i = 0; i < std::ssize(steps.x); i += step_lanes) {
        const Placed placed(steps, i, placement);
        store(nearest_pixel(placed.x), columns + i);
        store(nearest_pixel(placed.y), rows + i);
    }
}

float evidence_under(EvidencePlanes planes, const StepColumns& steps, StepPlacement placement) {
    Sums sums;
    for (ptrdiff_t i = 0; i < std::ssize(steps.x); i += step_lanes) {
        const Placed placed(steps, i, placement);
        sums.add(i % StepColumns::batch, placed.weight * placed.evidence(planes, 0));
    }
    return sums.total();
}

void add_evidence_at_offsets(EvidencePlanes planes, const StepColumns& steps, StepPlacement placement,
                             std::span<const int32_t> offsets_x, std::span<const int32_t> offsets_y, float* sums) {
    std::vector<int32_t> columns(steps.x.size()), rows(columns.size());
    HWY_NAMESPACE::place_steps(steps, placement, columns.data(), rows.data());
    for (size_t step = 0; step < columns.size(); ++step) {
        const float weight = steps.weight[step] * evidence_unit;
        if (weight == 0) continue;
        for_each_vector<float, 8>(std::ssize(offsets_x), [&](auto d, ptrdiff_t i) HWY_ATTR {
            const hn::RebindToSigned<decltype(d)> whole;
            const auto x = load(whole, &offsets_x[i]) + splat(whole, columns[step]),
                       y = load(whole, &offsets_y[i]) + splat(whole, rows[step]);
            const auto inside = And(Min(x, y) > splat(whole, -1),
                                    And(x < splat(whole, planes.width - 1), y < splat(whole, planes.height - 1)));
            const auto row = IfThenElseZero(inside, y + splat(whole, steps.direction[step] * planes.height));
            const auto index = row * splat(whole, planes.width) + IfThenElseZero(inside, x);
            const auto pair =
                GatherOffset(whole, reinterpret_cast<const int32_t*>(planes.values), hn::ShiftLeft<1>(index));
            const auto value = ConvertTo(d, IfThenElseZero(inside, hn::ShiftRight<16>(hn::ShiftLeft<16>(pair))));
            store(load(d, sums + i) + splat(d, weight) * value, sums + i);
        });
    }
}

struct EdgeMatch {
    Vector distance;  ///< pixels along the normal
    Vector strength;  ///< 0 where there is no edge
};

HWY_INLINE EdgeMatch nearest_edge(const Placed& placed, const EvidencePlanes& planes) {
    constexpr int reach = 2;
    const Floats d;
    const Vector half = splat(d, 0.5F);
    EdgeMatch best{Zero(d), Zero(d)};
    Vector before = placed.evidence(planes, -reach - 1), own = placed.evidence(planes, -reach);
    for (int along = -reach; along <= reach; ++along) {
        const Vector after = placed.evidence(planes, along + 1);
        const Vector distance = splat(d, along) + half * (before - after) / ((before - own) + (after - own));
        const Vector strength = own / (splat(d, 1) + distance * distance * half);
        const auto is_better = And(And(own > before, own >= after), strength > best.strength);
        best.distance = IfThenElse(is_better, distance, best.distance);
        best.strength = IfThenElse(is_better, strength, best.strength);
        before = own;
        own = after;
    }
    return best;
}

MatchSums match_steps(EvidencePlanes planes, const StepColumns& steps, StepPlacement placement) {
    constexpr int unknowns = MatchSums::unknowns;
    const Floats d;
    const Vector per_width = splat(d, 1.0 / planes.width), centre_x = splat(d, (planes.width - 1) / 2.0),
                 centre_y = splat(d, (planes.height - 1) / 2.0);
    std::array<std::array<Sums, unknowns>, unknowns> matrix;
    MatchSums sums;
    ptrdiff_t i = 0;
    for (int tile = 0; tile < StepColumns::tiles; ++tile) {
        std::array<Sums, unknowns> right;
        for (; i < steps.tile_ends[tile]; i += step_lanes) {
            const Placed step(steps, i, placement);
            const EdgeMatch match = nearest_edge(step, planes);
            const Vector x = (step.own_x - centre_x) * per_width, y = (step.own_y - centre_y) * per_width;
            const std::array slopes{step.normal_x,
                                    step.normal_y,
                                    step.normal_x * x + step.normal_y * y,
                                    x * step.normal_y - y * step.normal_x,
                                    step.normal_x * step.proximity,
                                    step.normal_y * step.proximity,
                                    splat(d, -1)};
            const ptrdiff_t lane = i % StepColumns::batch;
            for (int row = 0; row < unknowns; ++row) {
                const Vector weighted = step.weight * match.strength * slopes[row];
                for (int column = row; column < unknowns; ++column)
                    matrix[row][column].add(lane, weighted * slopes[column]);
                right[row].add(lane, weighted * match.distance);
            }
        }
        for (int row = 0; row < unknowns; ++row) sums.by_tile[tile][row] = right[row].total();
    }
    for (int row = 0; row < unknowns; ++row) {
        for (int column = row; column < unknowns; ++column)
            sums.matrix[row][column] = sums.matrix[column][row] = matrix[row][column].total();
    }
    sums.weight = sums.matrix.back().back();  // the last slope is always -1
    return sums;
}

void add_windows(std::span<const EvidenceWindow> windows, ptrdiff_t stride, int rows, int columns, int16_t* sums) {
    // Neighbouring windows overlap, so a few of them at a time stay in the nearest cache.
    constexpr size_t group = 8;
    const Widest<int16_t, window_width / 2> d;
    constexpr ptrdiff_t count = hn::MaxLanes(decltype(d)());
    for (size_t first = 0; first < windows.size(); first += group) {
        std::array<const int16_t*, group> corners{};
        auto weights = zeros<group>(d);
        for (size_t i = 0; i < group; ++i) {
            const bool is_there = first + i < windows.size();
            corners[i] = windows[is_there ? first + i : first].corner;
            weights[i] = splat(d, is_there ? windows[first + i].weight : 0);
        }
        for (ptrdiff_t y = 0; y < rows; ++y) {
            for (ptrdiff_t x = 0; x < columns; x += count) {
                auto sum = load(d, sums + y * columns + x);
                for (size_t i = 0; i < group; ++i)
                    sum += MulFixedPoint15(load(d, corners[i] + y * stride + x), weights[i]);
                store(sum, sums + y * columns + x);
            }
        }
    }
}

}  // namespace depthlens::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace depthlens {

HWY_EXPORT(place_steps);
void place_steps(const StepColumns& steps, StepPlacement placement, int32_t* columns, int32_t* rows) {
    HWY_DYNAMIC_DISPATCH(place_steps)(steps, placement, columns, rows);
}

HWY_EXPORT(evidence_under);
float evidence_under(EvidencePlanes planes, const StepColumns& steps, StepPlacement placement) {
    return HWY_DYNAMIC_DISPATCH(evidence_under)(planes, steps, placement);
}

HWY_EXPORT(add_evidence_at_offsets);
void add_evidence_at_offsets(EvidencePlanes planes, const StepColumns& steps, StepPlacement placement,
                             std::span<const int32_t> offsets_x, std::span<const int32_t> offsets_y, float* sums) {
    HWY_DYNAMIC_DISPATCH(add_evidence_at_offsets)(planes, steps, placement, offsets_x, offsets_y, sums);
}

HWY_EXPORT(match_steps);
MatchSums match_steps(EvidencePlanes planes, const StepColumns& steps, StepPlacement placement) {
    return HWY_DYNAMIC_DISPATCH(match_steps)(planes, steps, placement);
}

HWY_EXPORT(add_windows);
void add_windows(std::span<const EvidenceWindow> windows, ptrdiff_t stride, int rows, int columns, int16_t* sums) {
    HWY_DYNAMIC_DISPATCH(add_windows)(windows, stride, rows, columns, sums);
}

}  // namespace depthlens
#endif
