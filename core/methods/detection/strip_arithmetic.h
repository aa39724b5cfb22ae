// No include guard of the usual kind: Highway reads this file once for each instruction set.
#if defined(DEPTHLENS_DETECTION_STRIP_ARITHMETIC_H) == defined(HWY_TARGET_TOGGLE)
#ifdef DEPTHLENS_DETECTION_STRIP_ARITHMETIC_H
#undef DEPTHLENS_DETECTION_STRIP_ARITHMETIC_H
#else
#define DEPTHLENS_DETECTION_STRIP_ARITHMETIC_H
#endif

#include "core/base/simd.h"
#include "core/methods/detection/forest.h"
#include "core/methods/detection/neighbours.h"

HWY_BEFORE_NAMESPACE();
namespace depthlens::HWY_NAMESPACE {

// What the kernels of features and of proposals share. Counting stays within 16 bits.

using Words = Widest<int16_t, lanes>;
using Floats = Widest<float, lanes>;
using WordVector = hn::Vec<Words>;
using FloatVector = hn::Vec<Floats>;
inline constexpr ptrdiff_t word_lanes = hn::MaxLanes(Words()), float_lanes = hn::MaxLanes(Floats());

HWY_INLINE WordVector words(int value) {
    return splat(Words(), value);
}

HWY_INLINE FloatVector floats(float value) {
    return splat(Floats(), value);
}

/// The largest difference of a channel between the pixels at two offsets.
HWY_INLINE WordVector colour_distance(const Neighbours& around, ptrdiff_t a, ptrdiff_t b) {
    const hn::Rebind<uint8_t, Words> bytes;
    const auto in = [&](const uint8_t* plane)
                        HWY_ATTR { return apart(load(bytes, plane + a), load(bytes, plane + b)); };
    return PromoteTo(Words(), Max(in(around.luma), Max(in(around.red), in(around.blue))));
}

/// The strip two rows down will want these, and the taps are too many for the processor to foresee.
HWY_INLINE void prefetch_below(const Neighbours& around, ptrdiff_t offset) {
    const ptrdiff_t middle = offset + 2 * around.row_length + lanes / 2;
    prefetch(around.height + middle);
    for (const uint8_t* plane : {around.luma, around.red, around.blue, around.trust}) prefetch(plane + middle);
}

/// The product of two bytes, without its lowest bits.
template <int dropped = 8>
HWY_INLINE WordVector times(WordVector a, WordVector b) {
    const hn::RebindToUnsigned<Words> natural;
    return BitCast(Words(), hn::ShiftRight<dropped>(BitCast(natural, a) * BitCast(natural, b)));
}

/// 254 for equal colours, half of it at a distance of 8, and 2 from 39 on.
HWY_INLINE WordVector likeness(WordVector colour_distance) {
    const WordVector linear = words(255) - words(5) * Min(colour_distance, words(50)), square = times(linear, linear);
    return times(square, square) + words(2);
}

/// The square root spends a feature's 8 bits where they matter, on small values.
HWY_INLINE FloatVector root_feature(FloatVector value, FloatVector full) {
    return floats(255) * Sqrt(value * (floats(1) / full));
}

HWY_INLINE FloatVector signed_feature(FloatVector value, FloatVector full) {
    return floats(130) + CopySign(floats(127) * Sqrt(Abs(value) * (floats(1) / full)), value);
}

}  // namespace depthlens::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
