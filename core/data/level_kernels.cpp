#include "core/data/level_kernels.h"

#include <cfloat>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/data/level_kernels.cpp"
#include <hwy/foreach_target.h>

#include "core/base/simd.h"

HWY_BEFORE_NAMESPACE();
namespace depthlens::HWY_NAMESPACE {

void store_changed_levels(LevelStorage storage, const float* old_levels, const float* old, const uint8_t* valid,
                          int width, float* row) {
    constexpr float least_change = 1e-4F;  // levels; less is rounding
    for_each_vector<float>(width, [&](auto d, ptrdiff_t x) HWY_ATTR {
        const auto level = load(d, row + x);
        auto number = level * splat(d, storage.unit) + splat(d, storage.origin);
        if (storage.is_inverse) number = splat(d, 1) / number;
        const auto in_range = And(number >= splat(d, storage.lowest), number <= splat(d, FLT_MAX));
        const auto usable = And(in_range, Abs(number - splat(d, storage.mark)) > splat(d, storage.mark_reach));
        const auto changed =
            AndNot(is_zero(d, valid + x), Abs(level - load(d, old_levels + x)) > splat(d, least_change));
        store(IfThenElse(And(usable, changed), number, load(d, old + x)), row + x);
    });
}

void convert_stored(const float* stored, const uint8_t* valid, int width, float scale, bool inverts,
                    float where_missing, float* converted) {
    for_each_vector<float>(width, [&](auto d, ptrdiff_t x) HWY_ATTR {
        const auto number = load(d, stored + x), value = inverts ? splat(d, scale) / number : number / splat(d, scale);
        store(IfThenElse(is_zero(d, valid + x), splat(d, where_missing), value), converted + x);
    });
}

void store_inverse_depth(InverseDepthStorage storage, const float* old, const uint8_t* old_valid, int width, float* row,
                         uint8_t* valid) {
    for_each_vector<float>(width, [&](auto d, ptrdiff_t x) HWY_ATTR {
        const auto value = load(d, row + x), old_number = load(d, old + x), scale = splat(d, storage.scale);
        const auto in_range = storage.inverts ? value > Zero(d) : value >= splat(d, -FLT_MAX);
        const auto usable = AndNot(is_zero(d, valid + x), And(in_range, value <= splat(d, FLT_MAX)));
        const auto same =
            AndNot(is_zero(d, old_valid + x), value == (storage.inverts ? scale / old_number : old_number / scale));
        const auto number = IfThenElse(same, old_number, storage.inverts ? scale / value : value * scale);
        store(IfThenElse(usable, number, splat(d, storage.missing)), row + x);
        store_mask(d, usable, valid + x);
    });
}

}  // namespace depthlens::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace depthlens {

HWY_EXPORT(store_changed_levels);
void store_changed_levels(LevelStorage storage, const float* old_levels, const float* old, const uint8_t* valid,
                          int width, float* row) {
    HWY_DYNAMIC_DISPATCH(store_changed_levels)(storage, old_levels, old, valid, width, row);
}

HWY_EXPORT(convert_stored);
void convert_stored(const float* stored, const uint8_t* valid, int width, float scale, bool inverts,
                    float where_missing, float* converted) {
    HWY_DYNAMIC_DISPATCH(convert_stored)(stored, valid, width, scale, inverts, where_missing, converted);
}

HWY_EXPORT(store_inverse_depth);
void store_inverse_depth(InverseDepthStorage storage, const float* old, const uint8_t* old_valid, int width, float* row,
                         uint8_t* valid) {
    HWY_DYNAMIC_DISPATCH(store_inverse_depth)(storage, old, old_valid, width, row, valid);
}

}  // namespace depthlens
#endif
