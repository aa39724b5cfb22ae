#include "core/methods/two_stage/smoothing_kernels.h"

#include <algorithm>
#include <cstring>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/methods/two_stage/smoothing_kernels.cpp"
#include <hwy/foreach_target.h>

#include "core/base/simd.h"

HWY_BEFORE_NAMESPACE();
namespace depthlens::HWY_NAMESPACE {

bool has_hole(LevelRun run, int count) {
    return count > 0 && std::memchr(run.valid, 0, count) != nullptr;
}

void mark_even_pixels(LevelRun centre, std::array<LevelRun, 4> arms, int count, float lambda, uint8_t* marks) {
    if (!has_hole(centre, count) &&
        std::ranges::none_of(arms, [=](LevelRun arm) HWY_ATTR { return has_hole(arm, count); })) {
        return for_each_vector<float>(count, [=](auto d, ptrdiff_t x) HWY_ATTR {
            prefetch(arms[3].levels + x + count);
            const auto arm = [&](size_t i) HWY_ATTR { return load(d, arms[i].levels + x); };
            const auto own = load(d, centre.levels + x), highest = Max(Max(arm(0), arm(1)), Max(arm(2), arm(3))),
                       lowest = Min(Min(arm(0), arm(1)), Min(arm(2), arm(3)));
            store_mask(d, Max(highest - own, own - lowest) <= splat(d, lambda), marks + x);
        });
    }
    for_each_vector<float>(count, [&](auto d, ptrdiff_t x) HWY_ATTR {
        const auto own = load(d, centre.levels + x);
        auto fails = is_zero(d, centre.valid + x);
        for (const LevelRun& arm : arms)
            fails = Or(fails, AndNot(is_zero(d, arm.valid + x), Abs(own - load(d, arm.levels + x)) > splat(d, lambda)));
        store_mask(d, Not(fails), marks + x);
    });
}

/// 2 to a power from -120 to 0, to five digits. Highway's Exp is fused where the processor can, and so differs between
/// them.
template <class Tag>
HWY_INLINE hn::Vec<Tag> power_of_two(Tag d, hn::Vec<Tag> x) {
    // Adding this leaves the nearest whole number in the lowest bits.
    const auto rounder = splat(d, 3 << 22), rounded = x + rounder, rest = x - (rounded - rounder), square = rest * rest;
    const auto series = (splat(d, 1) + splat(d, 0.6931242) * rest) +
                        square * (splat(d, 0.2402410) + splat(d, 0.0559064) * rest + splat(d, 0.0095829) * square);
    const hn::RebindToSigned<Tag> whole;
    return BitCast(d, BitCast(whole, series) + hn::ShiftLeft<23>(BitCast(whole, rounded)));
}

void link_weights(const float* from, const float* to, int count, float factor, float least_exponent, float* weights) {
    for_each_vector<float>(count, [&](auto d, ptrdiff_t x) HWY_ATTR {
        prefetch(to + (to - from) + x);
        const auto step = load(d, from + x) - load(d, to + x);
        const auto exponent = splat(d, factor * std::numbers::log2e) * step * step;
        const auto least = splat(d, least_exponent * std::numbers::log2e);
        store(IfThenElseZero(exponent > least, power_of_two(d, Max(exponent, least))), weights + x);
    });
}

void transpose_floats(const float* from, ptrdiff_t rows, ptrdiff_t columns, float* to) {
    const Widest<float, 4> d;
    for (ptrdiff_t y = 0; y < rows; y += 4) {
        for (ptrdiff_t x = 0; x < columns; x += 4) {
            const float* in = from + y * columns + x;
            float* out = to + x * rows + y;
            const auto a = load(d, in), b = load(d, in + columns), c = load(d, in + 2 * columns),
                       e = load(d, in + 3 * columns);
            const auto even_low = InterleaveLower(d, a, c), odd_low = InterleaveLower(d, b, e);
            const auto even_high = InterleaveUpper(d, a, c), odd_high = InterleaveUpper(d, b, e);
            store(InterleaveLower(d, even_low, odd_low), out);
            store(InterleaveUpper(d, even_low, odd_low), out + rows);
            store(InterleaveLower(d, even_high, odd_high), out + 2 * rows);
            store(InterleaveUpper(d, even_high, odd_high), out + 3 * rows);
        }
    }
}

void eliminate_steps(Lines lines, int begin, int end, float lambda) {
    const ptrdiff_t stride = lines.stride, lanes = lines.lanes;
    for (ptrdiff_t i = begin; i < end; ++i) {
        float *sum = lines.sum + i * stride, *mass = lines.mass + i * stride, *links = lines.links + i * lanes;
        const ptrdiff_t back = i > 0 ? stride : 0;
        const float* last_ratio = i > 0 ? links - lanes : links;
        for_each_vector<float>(lanes, [&](auto d, ptrdiff_t k) HWY_ATTR {
            prefetch(sum + k + 2 * stride);
            prefetch(mass + k + 2 * stride);
            const auto one = splat(d, 1);
            const auto before = splat(d, lambda) * load(d, links + k),
                       after = splat(d, lambda) * load(d, links + k + lanes);
            const auto scale = one / (one + after + before * (one - load(d, last_ratio + k)));
            const auto new_sum = load(d, sum + k) + before * load(d, sum + k - back),
                       new_mass = load(d, mass + k) + before * load(d, mass + k - back);
            store(after * scale, links + k);
            store(new_sum * scale, sum + k);
            store(new_mass * scale, mass + k);
        });
    }
}

void substitute_back(Lines lines) {
    const ptrdiff_t stride = lines.stride, lanes = lines.lanes;
    for (ptrdiff_t i = lines.length - 2; i >= 0; --i) {
        float *sum = lines.sum + i * stride, *mass = lines.mass + i * stride;
        for_each_vector<float>(lanes, [&](auto d, ptrdiff_t k) HWY_ATTR {
            const auto ratio = load(d, lines.links + i * lanes + k);
            const auto new_sum = load(d, sum + k) + ratio * load(d, sum + k + stride),
                       new_mass = load(d, mass + k) + ratio * load(d, mass + k + stride);
            store(new_sum, sum + k);
            store(new_mass, mass + k);
        });
    }
}

void substitute_and_divide(Lines lines, float* carried) {
    const ptrdiff_t lanes = lines.lanes;
    std::fill_n(carried, 2 * lanes, 0.F);
    for (ptrdiff_t i = lines.length - 1; i >= 0; --i) {
        float *sum = lines.sum + i * lines.stride, *mass = lines.mass + i * lines.stride;
        for_each_vector<float>(lanes, [&](auto d, ptrdiff_t k) HWY_ATTR {
            prefetch(sum + k - 2 * lines.stride);
            prefetch(mass + k - 2 * lines.stride);
            prefetch(lines.links + (i - 2) * lanes + k);
            const auto ratio = load(d, lines.links + i * lanes + k);
            const auto new_sum = load(d, sum + k) + ratio * load(d, carried + k),
                       new_mass = load(d, mass + k) + ratio * load(d, carried + lanes + k);
            store(new_sum, carried + k);
            store(new_mass, carried + lanes + k);
            store(new_sum / new_mass, sum + k);
        });
    }
}

}  // namespace depthlens::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace depthlens {

HWY_EXPORT(mark_even_pixels);
void mark_even_pixels(LevelRun centre, std::array<LevelRun, 4> arms, int count, float lambda, uint8_t* marks) {
    HWY_DYNAMIC_DISPATCH(mark_even_pixels)(centre, arms, count, lambda, marks);
}

HWY_EXPORT(link_weights);
void link_weights(const float* from, const float* to, int count, float factor, float least_exponent, float* weights) {
    HWY_DYNAMIC_DISPATCH(link_weights)(from, to, count, factor, least_exponent, weights);
}

HWY_EXPORT(transpose_floats);
void transpose_floats(const float* from, ptrdiff_t rows, ptrdiff_t columns, float* to) {
    HWY_DYNAMIC_DISPATCH(transpose_floats)(from, rows, columns, to);
}

HWY_EXPORT(eliminate_steps);
void eliminate_steps(Lines lines, int begin, int end, float lambda) {
    HWY_DYNAMIC_DISPATCH(eliminate_steps)(lines, begin, end, lambda);
}

HWY_EXPORT(substitute_back);
void substitute_back(Lines lines) {
    HWY_DYNAMIC_DISPATCH(substitute_back)(lines);
}

HWY_EXPORT(substitute_and_divide);
void substitute_and_divide(Lines lines, float* carried) {
    HWY_DYNAMIC_DISPATCH(substitute_and_divide)(lines, carried);
}

}  // namespace depthlens
#endif
