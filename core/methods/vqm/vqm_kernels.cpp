#include "core/methods/vqm/vqm_kernels.h"

#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/methods/vqm/vqm_kernels.cpp"
#include <hwy/foreach_target.h>

#include "core/base/simd.h"

HWY_BEFORE_NAMESPACE();
namespace depthlens::HWY_NAMESPACE {

void column_moments(const float* first_row, ptrdiff_t stride, int rows, int width, ColumnMoments moments) {
    for_each_vector<float>(width, [&](auto d, ptrdiff_t x) HWY_ATTR {
        prefetch(first_row + rows * stride + x);
        auto count = Zero(d), sum = count, squares = count;
        for (int y = 0; y < rows; ++y) {
            const auto read = load(d, first_row + y * stride + x), value = IfThenZeroElse(IsNaN(read), read);
            count += IfThenZeroElse(IsNaN(read), splat(d, 1));
            sum += value;
            squares += value * value;
        }
        store(count, moments.count + x);
        store(sum, moments.sum + x);
        store(squares, moments.squares + x);
    });
}

void window_deviations(const float* values, ColumnMoments moments, int width, int window, float* deviations) {
    for_each_vector<float>(width, [&](auto d, ptrdiff_t x) HWY_ATTR {
        auto count = load(d, moments.count + x), sum = load(d, moments.sum + x), squares = load(d, moments.squares + x);
        for (ptrdiff_t i = x + 1; i < x + window; i += 2) {
            count += load(d, moments.count + i) + load(d, moments.count + i + 1);
            sum += load(d, moments.sum + i) + load(d, moments.sum + i + 1);
            squares += load(d, moments.squares + i) + load(d, moments.squares + i + 1);
        }
        const auto share = splat(d, 1) / count, mean = sum * share, variance = squares * share - mean * mean;
        store(IfThenElse(IsNaN(load(d, values + x)), splat(d, NAN), Sqrt(IfThenElseZero(variance > Zero(d), variance))),
              deviations + x);
    });
}

void seen_column_sums(const float* disparity, const uint8_t* guessed, int rows, int width, float* sums, float* counts) {
    for_each_vector<float>(width, [&](auto d, ptrdiff_t x) HWY_ATTR {
        auto sum = Zero(d), count = sum;
        for (ptrdiff_t at = x; at < ptrdiff_t{rows} * width; at += width) {
            sum += IfThenElseZero(is_zero(d, guessed + at), load(d, disparity + at));
            count += IfThenElseZero(is_zero(d, guessed + at), splat(d, 1));
        }
        store(sum, sums + x);
        store(count, counts + x);
    });
}

void fetch_shifted(PaddedBytes picture, int y, const float* shifts_x, const float* shifts_y, float* fetched) {
    for_each_vector<float>(picture.width, [&](auto d, ptrdiff_t x) HWY_ATTR {
        const hn::RebindToSigned<decltype(d)> whole;
        const auto columns = Iota(d, static_cast<float>(x)), rows = splat(d, y), across = load(d, shifts_x + x),
                   down = load(d, shifts_y + x);
        const auto inside = And(And(across >= Neg(columns), across <= splat(d, picture.width - 1) - columns),
                                And(down >= Neg(rows), down <= splat(d, picture.height - 1 - y)));
        const auto right = IfThenElseZero(inside, across), lower = IfThenElseZero(inside, down);
        const auto offsets = ConvertTo(whole, rows + Floor(lower)) * splat(whole, picture.stride) +
                             ConvertTo(whole, columns + Floor(right));
        const auto between = [&](int further) HWY_ATTR {
            const auto four =
                GatherOffset(whole, reinterpret_cast<const int32_t*>(picture.pixels), offsets + splat(whole, further));
            const auto first = four & splat(whole, 255), second = hn::ShiftRight<8>(four) & splat(whole, 255);
            return ConvertTo(d, first) + (right - Floor(right)) * ConvertTo(d, second - first);
        };
        auto value = between(0);
        if (!AllTrue(d, lower == Floor(lower))) value += (lower - Floor(lower)) * (between(picture.stride) - value);
        store(IfThenElse(inside, value, splat(d, NAN)), fetched + x);
    });
}

void ideal_depth_row(JudgedRow row, int width, float* depth, float* ideal, float* difference) {
    for_each_vector<float>(width, [&](auto d, ptrdiff_t x) HWY_ATTR {
        const auto in_range = [&](auto level) HWY_ATTR {  // keeps NaN
            return IfThenZeroElse(level < Zero(d), IfThenElse(level > splat(d, 1), splat(d, 1), level));
        };
        const auto level = in_range(load(d, row.disparity + x) * splat(d, row.slope) + splat(d, row.intercept));
        const auto error = IfThenElse(is_zero(d, row.guessed + x),
                                      load(d, row.expected + x) - load(d, row.rendered + x), splat(d, NAN));
        const auto better = in_range(level + splat(d, row.gain) * error);
        store(IfThenElse(IsNaN(error), error, level), depth + x);
        store(better, ideal + x);
        store(Abs(better - level), difference + x);
    });
}

void pool_outliers(const float* so, const float* to, const float* ti, int count, float best, float* pooled) {
    // Below this, a quarter of an 8-bit level, a deviation is rounding and counts as zero in the intersection.
    constexpr float least_outlier = 1e-3F;
    for_each_vector<float>(count, [&](auto d, ptrdiff_t i) HWY_ATTR {
        const auto power_8 = [](auto x) HWY_ATTR { return x * x * (x * x) * (x * x * (x * x)); };
        const auto power_6 = [](auto x) HWY_ATTR { return x * x * x * (x * x * x); };
        const auto one = splat(d, 1), spatial = load(d, so + i);
        if (to == nullptr) return store(splat(d, best) * power_8(one - spatial), pooled + i);
        const auto temporal = load(d, to + i);
        const auto intersection =
            IfThenElseZero(And(spatial > splat(d, least_outlier), temporal > splat(d, least_outlier)), one);
        store(splat(d, best) * power_8(one - spatial * intersection) * power_8(one - load(d, ti + i)) *
                  power_6(one - temporal),
              pooled + i);
    });
}

}  // namespace depthlens::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace depthlens {

HWY_EXPORT(column_moments);
void column_moments(const float* first_row, ptrdiff_t stride, int rows, int width, ColumnMoments moments) {
    HWY_DYNAMIC_DISPATCH(column_moments)(first_row, stride, rows, width, moments);
}

HWY_EXPORT(window_deviations);
void window_deviations(const float* values, ColumnMoments moments, int width, int window, float* deviations) {
    HWY_DYNAMIC_DISPATCH(window_deviations)(values, moments, width, window, deviations);
}

HWY_EXPORT(seen_column_sums);
void seen_column_sums(const float* disparity, const uint8_t* guessed, int rows, int width, float* sums, float* counts) {
    HWY_DYNAMIC_DISPATCH(seen_column_sums)(disparity, guessed, rows, width, sums, counts);
}

HWY_EXPORT(fetch_shifted);
void fetch_shifted(PaddedBytes picture, int y, const float* shifts_x, const float* shifts_y, float* fetched) {
    HWY_DYNAMIC_DISPATCH(fetch_shifted)(picture, y, shifts_x, shifts_y, fetched);
}

HWY_EXPORT(ideal_depth_row);
void ideal_depth_row(JudgedRow row, int width, float* depth, float* ideal, float* difference) {
    HWY_DYNAMIC_DISPATCH(ideal_depth_row)(row, width, depth, ideal, difference);
}

HWY_EXPORT(pool_outliers);
void pool_outliers(const float* so, const float* to, const float* ti, int count, float best, float* pooled) {
    HWY_DYNAMIC_DISPATCH(pool_outliers)(so, to, ti, count, best, pooled);
}

}  // namespace depthlens
#endif
