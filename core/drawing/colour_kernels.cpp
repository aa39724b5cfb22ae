#include "core/drawing/colour_kernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/drawing/colour_kernels.cpp"
#include <hwy/foreach_target.h>

#include "core/base/simd.h"

HWY_BEFORE_NAMESPACE();
namespace depthlens::HWY_NAMESPACE {

void colour_indices(ColourRamp ramp, const float* numbers, const uint8_t* valid, int width, int32_t* indices) {
    for_each_vector<float>(width, [&](auto d, ptrdiff_t x) HWY_ATTR {
        const auto number = load(d, numbers + x), slope = splat(d, ramp.slope);
        const auto place = (ramp.is_inverse ? slope / number : slope * number) + splat(d, ramp.start);
        const auto is_missing = valid ? Or(IsNaN(place), is_zero(d, valid + x)) : IsNaN(place);
        store(IfThenElse(is_missing, splat(d, ColourRamp::missing),
                         Min(IfThenElseZero(place > Zero(d), place), splat(d, 255))),
              indices + x);
    });
}

}  // namespace depthlens::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace depthlens {

HWY_EXPORT(colour_indices);
void colour_indices(ColourRamp ramp, const float* numbers, const uint8_t* valid, int width, int32_t* indices) {
    HWY_DYNAMIC_DISPATCH(colour_indices)(ramp, numbers, valid, width, indices);
}

}  // namespace depthlens
#endif
