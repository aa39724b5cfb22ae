#include "core/methods/misalignment/edge_kernels.h"

#include <algorithm>
#include <array>
#include <cfloat>
#include <type_traits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/methods/misalignment/edge_kernels.cpp"
#include <hwy/foreach_target.h>

#include "core/base/simd.h"

HWY_BEFORE_NAMESPACE();
namespace depthlens::HWY_NAMESPACE {

/// A blur's rows and weights, where no store can reach them. Those of the usual radius stay in registers.
template <class Sample, class Weight, class Radius>
struct BlurTaps {
    HWY_INLINE BlurTaps(std::span<const Sample* const> all_rows, const Weight* all_weights, Radius radius)
        : radius(radius) {
        for (ptrdiff_t i = 0; i <= 2 * radius; ++i) rows[i] = all_rows[i];
        for (ptrdiff_t i = 0; i <= radius; ++i) weights[i] = all_weights[i];
    }

    HWY_INLINE void blur_down(int width, Weight* blurred) const {
        for_each_vector<Weight>(width, [&](auto d, ptrdiff_t x) HWY_ATTR {
            auto sum = load(d, rows[radius] + x) * splat(d, weights[0]);
            for (ptrdiff_t i = 1; i <= radius; ++i) {
                if constexpr (std::is_same_v<Weight, float>) {
                    const hn::Rebind<Sample, decltype(d)> words;
                    const auto both = load(words, rows[radius - i] + x) + load(words, rows[radius + i] + x);
                    sum += ConvertTo(d, PromoteTo(hn::RebindToSigned<decltype(d)>(), both)) * splat(d, weights[i]);
                } else {
                    sum += (load(d, rows[radius - i] + x) + load(d, rows[radius + i] + x)) * splat(d, weights[i]);
                }
            }
            store(sum, blurred + x);
        });
        std::fill_n(blurred - radius, ptrdiff_t{radius}, blurred[0]);
        std::fill_n(blurred + width, ptrdiff_t{radius}, blurred[width - 1]);
    }

    Radius radius;
    std::array<const Sample*, 2 * widest_blur_radius + 1> rows;
    std::array<Weight, widest_blur_radius + 1> weights;
};

template <class Sample, class Weight, class Body>
HWY_INLINE void with_taps(std::span<const Sample* const> rows, const Weight* weights, Body body) {
    constexpr std::integral_constant<ptrdiff_t, 3> usual_radius;
    const ptrdiff_t radius = std::ssize(rows) / 2;
    if (radius == usual_radius)
        body(BlurTaps(rows, weights, usual_radius));
    else
        body(BlurTaps(rows, weights, radius));
}

void blur_bytes(std::span<const uint8_t* const> rows, const uint16_t* weights, int width, uint16_t* scratch,
                int16_t* blurred) {
    with_taps(rows, weights, [=](const auto& taps) HWY_ATTR {
        uint16_t* line = scratch + taps.radius;
        taps.blur_down(width, line);
        // The sum takes 24 bits. Its lowest 16 wrap round, and the sum of the whole bytes tells the rest.
        for_each_vector<uint16_t>(width, [&](auto d, ptrdiff_t x) HWY_ATTR {
            const auto middle = load(d, line + x);
            auto whole = hn::ShiftRight<8>(middle) * splat(d, taps.weights[0]),
                 wrapped = middle * splat(d, taps.weights[0]);
            for (ptrdiff_t i = 1; i <= taps.radius; ++i) {
                const auto left = load(d, line + x - i), right = load(d, line + x + i),
                           weight = splat(d, taps.weights[i]);
                whole += (hn::ShiftRight<8>(left) + hn::ShiftRight<8>(right)) * weight;
                wrapped += (left + right) * weight;
            }
            const auto fraction = wrapped - hn::ShiftLeft<8>(whole);
            const auto rounded = hn::ShiftRight<8>(whole + hn::ShiftRight<8>(fraction) + splat(d, 128));
            store(BitCast(hn::RebindToSigned<decltype(d)>(), rounded), blurred + x);
        });
    });
}

void blur_words(std::span<const int16_t* const> rows, const float* weights, int width, float* scratch,
                int16_t* blurred) {
    with_taps(rows, weights, [=](const auto& taps) HWY_ATTR {
        float* line = scratch + taps.radius;
        taps.blur_down(width, line);
        for_each_vector<float>(width, [&](auto d, ptrdiff_t x) HWY_ATTR {
            auto sum = load(d, line + x) * splat(d, taps.weights[0]);
            for (ptrdiff_t i = 1; i <= taps.radius; ++i)
                sum += (load(d, line + x - i) + load(d, line + x + i)) * splat(d, taps.weights[i]);
            store(NearestInt(sum), blurred + x);
        });
    });
}

/// Each lane holds the two numbers of a vector.
template <class Tag>
HWY_INLINE hn::Vec<Tag> dot(Tag d, hn::Vec<Tag> a, hn::Vec<Tag> b) {
    if constexpr (hn::MaxLanes(Tag()) >= 4) {
        const hn::Repartition<int16_t, Tag> words;
        auto rest = Zero(d);
        const auto some = ReorderWidenMulAccumulate(d, BitCast(words, a), BitCast(words, b), Zero(d), rest);
        return RearrangeToOddPlusEven(some, rest);
    } else {
        return hn::ShiftRight<16>(hn::ShiftLeft<16>(a)) * hn::ShiftRight<16>(hn::ShiftLeft<16>(b)) +
               hn::ShiftRight<16>(a) * hn::ShiftRight<16>(b);
    }
}

template <class Tag>
HWY_INLINE hn::Vec<Tag> load_gradients(Tag d, const int16_t* gradients) {
    return BitCast(d, load(hn::Repartition<int16_t, Tag>(), gradients));
}

template <class Tag>
HWY_INLINE hn::Vec<Tag> squares_of(Tag d, const int16_t* gradients) {
    return dot(d, load_gradients(d, gradients), load_gradients(d, gradients));
}

HWY_INLINE void sobel(ThreeRows<int16_t> rows, int width, int16_t* gradients) {
    for_each_vector<int16_t>(width, [&](auto d, ptrdiff_t x) HWY_ATTR {
        const auto falling = load(d, rows.below + x + 1) - load(d, rows.above + x - 1);
        const auto rising = load(d, rows.above + x + 1) - load(d, rows.below + x - 1);
        const auto across = load(d, rows.here + x + 1) - load(d, rows.here + x - 1);
        const auto down = load(d, rows.below + x) - load(d, rows.above + x);
        StoreInterleaved2(falling + rising + across + across, falling - rising + down + down, d, gradients + 2 * x);
    });
}

void strongest_sobel(std::span<const ThreeRows<int16_t>> channels, int width, int16_t* scratch, int16_t* gradients) {
    sobel(channels[0], width, gradients);
    for (const ThreeRows<int16_t>& rows : channels.subspan(1)) {
        sobel(rows, width, scratch);
        for_each_vector<int32_t>(width, [&](auto d, ptrdiff_t x) HWY_ATTR {
            const auto best = load_gradients(d, gradients + 2 * x), other = load_gradients(d, scratch + 2 * x);
            const auto stronger = IfThenElse(dot(d, other, other) > dot(d, best, best), other, best);
            store(BitCast(hn::Repartition<int16_t, decltype(d)>(), stronger), gradients + 2 * x);
        });
    }
}

void magnitude_bins(const int16_t* gradients, int width, int ceiling, int32_t* bins) {
    for_each_vector<int32_t>(width, [&](auto d, ptrdiff_t x) HWY_ATTR {
        const hn::Rebind<float, decltype(d)> floats;
        store(Min(Sqrt(ConvertTo(floats, squares_of(d, gradients + 2 * x))), splat(floats, ceiling)), bins + x);
    });
}

void square_magnitudes(const int16_t* gradients, int width, int32_t* squares) {
    for_each_vector<int32_t>(
        width, [&](auto d, ptrdiff_t x) HWY_ATTR { store(squares_of(d, gradients + 2 * x), squares + x); });
}

void mark_peaks(const int16_t* gradients, ThreeRows<int32_t> squares, int width, int low, int high, uint8_t* marks) {
    constexpr int shift = 15, tan_22 = 13573;  // of 22.5 degrees, in fixed point

    for_each_vector<int32_t>(width, [&](auto d, ptrdiff_t x) HWY_ATTR {
        const int32_t *above = squares.above + x, *here = squares.here + x, *below = squares.below + x;
        const auto own = load(d, here), one = splat(d, 1);
        if (AllFalse(d, own > splat(d, low))) return;
        const auto both = load_gradients(d, gradients + 2 * x);
        const auto right = hn::ShiftRight<16>(hn::ShiftLeft<16>(both)), down = hn::ShiftRight<16>(both);
        const auto across = Abs(right), along = hn::ShiftLeft<shift>(Abs(down)), slanted = across * splat(d, tan_22);
        const auto falling = Max(load(d, above - 1), load(d, below + 1)),
                   rising = Max(load(d, above + 1), load(d, below - 1));
        auto beside = IfThenElse((right ^ down) < Zero(d), rising, falling);
        beside = IfThenElse(along < slanted, Max(load(d, here - 1), load(d, here + 1) - one), beside);
        beside = IfThenElse(along > slanted + hn::ShiftLeft<shift + 1>(across),
                            Max(load(d, above), load(d, below) - one), beside);
        const auto mark = IfThenElse(own > splat(d, high), splat(d, strong_peak), splat(d, weak_peak));
        store(IfThenElseZero(own > Max(beside, splat(d, low)), mark), marks + x);
    });
}

void nearest_points(std::span<const float> places, const float* from_x, const float* from_y, int count,
                    int32_t* nearest) {
    for_each_vector<float, 8>(count, [&](auto d, ptrdiff_t i) HWY_ATTR {
        const auto x = load(d, from_x + i), y = load(d, from_y + i);
        auto least = splat(d, FLT_MAX), best = Zero(d), index = best;
        for (size_t k = 0; k < places.size(); k += 2, index += splat(d, 1)) {
            const auto right = splat(d, places[k]) - x, down = splat(d, places[k + 1]) - y,
                       distance = right * right + down * down;
            best = IfThenElse(distance < least, index, best);
            least = Min(least, distance);
        }
        store(best, nearest + i);
    });
}

}  // namespace depthlens::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace depthlens {

HWY_EXPORT(blur_bytes);
void blur_bytes(std::span<const uint8_t* const> rows, const uint16_t* weights, int width, uint16_t* scratch,
                int16_t* blurred) {
    HWY_DYNAMIC_DISPATCH(blur_bytes)(rows, weights, width, scratch, blurred);
}

HWY_EXPORT(blur_words);
void blur_words(std::span<const int16_t* const> rows, const float* weights, int width, float* scratch,
                int16_t* blurred) {
    HWY_DYNAMIC_DISPATCH(blur_words)(rows, weights, width, scratch, blurred);
}

HWY_EXPORT(strongest_sobel);
void strongest_sobel(std::span<const ThreeRows<int16_t>> channels, int width, int16_t* scratch, int16_t* gradients) {
    HWY_DYNAMIC_DISPATCH(strongest_sobel)(channels, width, scratch, gradients);
}

HWY_EXPORT(magnitude_bins);
void magnitude_bins(const int16_t* gradients, int width, int ceiling, int32_t* bins) {
    HWY_DYNAMIC_DISPATCH(magnitude_bins)(gradients, width, ceiling, bins);
}

HWY_EXPORT(square_magnitudes);
void square_magnitudes(const int16_t* gradients, int width, int32_t* squares) {
    HWY_DYNAMIC_DISPATCH(square_magnitudes)(gradients, width, squares);
}

HWY_EXPORT(mark_peaks);
void mark_peaks(const int16_t* gradients, ThreeRows<int32_t> squares, int width, int low, int high, uint8_t* marks) {
    HWY_DYNAMIC_DISPATCH(mark_peaks)(gradients, squares, width, low, high, marks);
}

HWY_EXPORT(nearest_points);
void nearest_points(std::span<const float> places, const float* from_x, const float* from_y, int count,
                    int32_t* nearest) {
    HWY_DYNAMIC_DISPATCH(nearest_points)(places, from_x, from_y, count, nearest);
}

}  // namespace depthlens
#endif
