#include "core/methods/two_stage/segmentation_kernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/methods/two_stage/segmentation_kernels.cpp"
#include <hwy/foreach_target.h>

#include "core/base/simd.h"

HWY_BEFORE_NAMESPACE();
namespace depthlens::HWY_NAMESPACE {

void level_samples(const float* levels, const uint8_t* valid, int count, int32_t* samples) {
    using Sample = LevelSample;
    for_each_vector<float>(count, [&](auto d, ptrdiff_t x) HWY_ATTR {
        const hn::RebindToSigned<decltype(d)> whole;
        const auto level = load(d, levels + x);
        const auto has_bin = AndNot(
            is_zero(d, valid + x),
            And(level > splat(d, -Sample::bin_of_zero), level < splat(d, Sample::bin_count - Sample::bin_of_zero - 1)));
        const auto sample = ConvertTo(whole, IfThenElseZero(has_bin, level) * splat(d, Sample::one_level));
        store(
            IfThenElse(RebindMask(whole, has_bin), sample + splat(whole, Sample::of_zero), splat(whole, Sample::none)),
            samples + x);
    });
}

float mean_split_value(const float* corner, ptrdiff_t plane, int columns, int rows, int bin) {
    static_assert(Sums::lanes <= split_plane_margin);
    Sums values, counts;
    for (int x = 0; x < columns; x += Sums::lanes) {
        for_each_part<float, Sums::lanes>([&](auto d, ptrdiff_t lane) HWY_ATTR {
            if (x + lane >= columns) return;
            auto sum = Zero(d), count = sum;
            for (int y = 0; y < rows; ++y) {
                const float* row = corner + 3 * plane * y + x + lane;
                const auto first_upper_bin = load(d, row);
                sum += IfThenElse(splat(d, bin) < first_upper_bin, load(d, row + plane), load(d, row + 2 * plane));
                count += IfThenElseZero(first_upper_bin > Zero(d), splat(d, 1));
            }
            const auto inside = Iota(d, static_cast<float>(x + lane)) < splat(d, columns);
            values.add(lane, IfThenElseZero(inside, sum));
            counts.add(lane, IfThenElseZero(inside, count));
        });
    }
    return values.total() / counts.total();
}

}  // namespace depthlens::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace depthlens {

HWY_EXPORT(level_samples);
void level_samples(const float* levels, const uint8_t* valid, int count, int32_t* samples) {
    HWY_DYNAMIC_DISPATCH(level_samples)(levels, valid, count, samples);
}

HWY_EXPORT(mean_split_value);
float mean_split_value(const float* corner, ptrdiff_t plane, int columns, int rows, int bin) {
    return HWY_DYNAMIC_DISPATCH(mean_split_value)(corner, plane, columns, rows, bin);
}

}  // namespace depthlens
#endif
