#include "core/methods/misalignment/edge_kernels.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/methods/misalignment/edge_kernels.cpp"
#include <hwy/foreach_target.h>

#include "core/base/simd.h"

HWY_BEFORE_NAMESPACE();
namespace depthlens::HWY_NAMESPACE {

template <class Lane, class Sample>
HWY_INLINE void blur_down(std::span<const Sample* const> rows, const Lane* weights, int width, Lane* blurred) {
    const ptrdiff_t radius = std::ssize(rows) / 2;
    for_each_vector<Lane>(width, [&](auto d, ptrdiff_t x) HWY_ATTR {
        auto sum = load(d, rows[radius] + x) * splat(d, weights[0]);
        for (ptrdiff_t i = 1; i <= radius; ++i)
            sum += (load(d, rows[radius - i] + x) + load(d, rows[radius + i] + x)) * splat(d, weights[i]);
        store(sum, blurred + x);
    });
    std::fill_n(blurred - radius, radius, blurred[0]);
    std::fill_n(blurred + width, radius, blurred[width - 1]);
}

void blur_bytes(std::span<const uint8_t* const> rows, const uint16_t* weights, int width, uint16_t* scratch,
                int16_t* blurred) {
    const ptrdiff_t radius = std::ssize(rows) / 2;
    uint16_t* line = scratch + radius;
    blur_down(rows, weights, width, line);
    // The whole and the fractional bytes are summed apart, so that both sums fit 16 bits.
    for_each_vector<uint16_t>(width, [&](auto d, ptrdiff_t x) HWY_ATTR {
        const auto low = splat(d, 255), middle = load(d, line + x);
        auto whole = hn::ShiftRight<8>(middle) * splat(d, weights[0]), fraction = (middle & low) * splat(d, weights[0]);
        for (ptrdiff_t i = 1; i <= radius; ++i) {
            const auto left = load(d, line + x - i), right = load(d, line + x + i), weight = splat(d, weights[i]);
            whole += (hn::ShiftRight<8>(left) + hn::ShiftRight<8>(right)) * weight;
            fraction += ((left & low) + (right & low)) * weight;
        }
        const auto rounded = hn::ShiftRight<8>(whole + hn::ShiftRight<8>(fraction) + splat(d, 128));
        store(BitCast(hn::RebindToSigned<decltype(d)>(), rounded), blurred + x);
    });
}

void blur_words(std::span<const int16_t* const> rows, const float* weights, int width, float* scratch,
                int16_t* blurred) {
    const ptrdiff_t radius = std::ssize(rows) / 2;
    float* line = scratch + radius;
    blur_down(rows, weights, width, line);
    for_each_vector<float>(width, [&](auto d, ptrdiff_t x) HWY_ATTR {
        auto sum = load(d, line + x) * splat(d, weights[0]);
        for (ptrdiff_t i = 1; i <= radius; ++i)
            sum += (load(d, line + x - i) + load(d, line + x + i)) * splat(d, weights[i]);
        store(NearestInt(sum), blurred + x);
    });
}

void strongest_sobel(std::span<const ThreeRows<int16_t>> channels, int width, int16_t* dx, int16_t* dy) {
    for_each_vector<int32_t>(width, [&](auto d, ptrdiff_t x) HWY_ATTR {
        const hn::Rebind<int16_t, decltype(d)> words;
        auto best_x = Zero(d), best_y = best_x, best = best_x;
        for (const ThreeRows<int16_t>& rows : channels) {
            const auto falling = load(words, rows.below + x + 1) - load(words, rows.above + x - 1);
            const auto rising = load(words, rows.above + x + 1) - load(words, rows.below + x - 1);
            const auto across = load(words, rows.here + x + 1) - load(words, rows.here + x - 1);
            const auto down = load(words, rows.below + x) - load(words, rows.above + x);
            const auto gx = PromoteTo(d, falling + rising + across + across),
                       gy = PromoteTo(d, falling - rising + down + down);
            const auto square = gx * gx + gy * gy;
            best_x = IfThenElse(square > best, gx, best_x);
            best_y = IfThenElse(square > best, gy, best_y);
            best = Max(best, square);
        }
        store(best_x, dx + x);
        store(best_y, dy + x);
    });
}

void magnitude_bins(const int16_t* dx, const int16_t* dy, int width, int ceiling, int32_t* bins) {
    for_each_vector<float>(width, [&](auto d, ptrdiff_t x) HWY_ATTR {
        const auto gx = load(d, dx + x), gy = load(d, dy + x);
        store(Min(Sqrt(gx * gx + gy * gy), splat(d, ceiling)), bins + x);
    });
}

void square_magnitudes(const int16_t* dx, const int16_t* dy, int width, int32_t* squares) {
    for_each_vector<int32_t>(width, [&](auto d, ptrdiff_t x) HWY_ATTR {
        const auto gx = load(d, dx + x), gy = load(d, dy + x);
        store(gx * gx + gy * gy, squares + x);
    });
}

void mark_peaks(const int16_t* dx, const int16_t* dy, ThreeRows<int32_t> squares, int width, int low, int high,
                uint8_t* marks) {
    constexpr int shift = 15, tan_22 = 13573;  // of 22.5 degrees, in fixed point
    for_each_vector<int32_t>(width, [&](auto d, ptrdiff_t x) HWY_ATTR {
        const int32_t *above = squares.above + x, *here = squares.here + x, *below = squares.below + x;
        const auto own = load(d, here), right = load(d, dx + x), down = load(d, dy + x), one = splat(d, 1);
        const auto across = Abs(right), along = hn::ShiftLeft<shift>(Abs(down));
        const auto falling = Max(load(d, above - 1), load(d, below + 1)),
                   rising = Max(load(d, above + 1), load(d, below - 1));
        auto beside = IfThenElse((right ^ down) < Zero(d), rising, falling);
        beside = IfThenElse(along < across * splat(d, tan_22), Max(load(d, here - 1), load(d, here + 1) - one), beside);
        beside = IfThenElse(along > across * splat(d, tan_22 + (2 << shift)), Max(load(d, above), load(d, below) - one),
                            beside);
        const auto mark = IfThenElse(own > splat(d, high), splat(d, strong_peak), splat(d, weak_peak));
        store(IfThenElseZero(own > Max(beside, splat(d, low)), mark), marks + x);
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
void strongest_sobel(std::span<const ThreeRows<int16_t>> channels, int width, int16_t* dx, int16_t* dy) {
    HWY_DYNAMIC_DISPATCH(strongest_sobel)(channels, width, dx, dy);
}

HWY_EXPORT(magnitude_bins);
void magnitude_bins(const int16_t* dx, const int16_t* dy, int width, int ceiling, int32_t* bins) {
    HWY_DYNAMIC_DISPATCH(magnitude_bins)(dx, dy, width, ceiling, bins);
}

HWY_EXPORT(square_magnitudes);
void square_magnitudes(const int16_t* dx, const int16_t* dy, int width, int32_t* squares) {
    HWY_DYNAMIC_DISPATCH(square_magnitudes)(dx, dy, width, squares);
}

HWY_EXPORT(mark_peaks);
void mark_peaks(const int16_t* dx, const int16_t* dy, ThreeRows<int32_t> squares, int width, int low, int high,
                uint8_t* marks) {
    HWY_DYNAMIC_DISPATCH(mark_peaks)(dx, dy, squares, width, low, high, marks);
}

}  // namespace depthlens
#endif
