// No include guard of the usual kind: Highway reads this file once for each instruction set.
#if defined(DEPTHLENS_BASE_SIMD_H) == defined(HWY_TARGET_TOGGLE)
#ifdef DEPTHLENS_BASE_SIMD_H
#undef DEPTHLENS_BASE_SIMD_H
#else
#define DEPTHLENS_BASE_SIMD_H
#endif

#include <hwy/highway.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <type_traits>

HWY_BEFORE_NAMESPACE();
namespace depthlens::HWY_NAMESPACE {

// What the kernels share. A kernel gives the same bits with every instruction set: it uses no fused or approximate
// operation, gives no NaN to Min, Max or a conversion, and adds floats in an order that the vector's width does not
// set.

namespace hn = hwy::HWY_NAMESPACE;

/// The widest vector of this instruction set, up to `most` lanes.
template <class Lane, size_t most = 64 / sizeof(Lane)>
using Widest = hn::CappedTag<Lane, most>;

/// Calls `body(tag, i)` for the vectors that cover `count` lanes. The last ones have at most `unit` lanes, of which
/// `count` is a multiple.
template <class Lane, size_t unit = 1, class Body>
HWY_INLINE void for_each_vector(ptrdiff_t count, Body body) {
    constexpr ptrdiff_t wide = hn::MaxLanes(Widest<Lane>()), narrow = hn::MaxLanes(Widest<Lane, unit>());
    ptrdiff_t i = 0;
    for (; i + wide <= count; i += wide) body(Widest<Lane>(), i);
    if constexpr (narrow < wide) {
        for (; i < count; i += narrow) body(Widest<Lane, unit>(), i);
    }
}

/// The same for exactly `count` lanes, a power of two.
template <class Lane, size_t count, class Body>
HWY_INLINE void for_each_part(Body body) {
    const Widest<Lane, count> tag;
    for (size_t i = 0; i < count; i += hn::Lanes(tag)) body(tag, static_cast<ptrdiff_t>(i));
}

template <class Tag, class Number>
HWY_INLINE hn::Vec<Tag> splat(Tag tag, Number value) {
    return hn::Set(tag, static_cast<hn::TFromD<Tag>>(value));
}

/// An array of vectors must start with values: on ARM, GCC cannot inline its default constructor.
template <size_t count, class Tag, class... Vectors>
HWY_INLINE std::array<hn::Vec<Tag>, count> zeros(Tag tag, Vectors... so_far) {
    if constexpr (sizeof...(so_far) == count)
        return {so_far...};
    else
        return zeros<count>(tag, hn::Zero(tag), so_far...);
}

/// From numbers of the lanes' type, or of any narrower whole one.
template <class Tag, class Number>
HWY_INLINE hn::Vec<Tag> load(Tag tag, const Number* from) {
    using Lane = hn::TFromD<Tag>;
    if constexpr (std::is_same_v<Lane, Number>) {
        return hn::LoadU(tag, from);
    } else if constexpr (std::is_same_v<Lane, float>) {
        return hn::ConvertTo(tag, load(hn::RebindToSigned<Tag>(), from));
    } else {
        return hn::PromoteTo(tag, hn::LoadU(hn::Rebind<Number, Tag>(), from));
    }
}

/// To a narrower type it saturates, and from floats to whole numbers it truncates.
template <class Vector, class Number>
HWY_INLINE void store(Vector values, Number* to) {
    using Tag = hn::DFromV<Vector>;
    using Lane = hn::TFromD<Tag>;
    if constexpr (std::is_same_v<Lane, Number>) {
        hn::StoreU(values, Tag(), to);
    } else if constexpr (std::is_same_v<Lane, float>) {
        store(hn::ConvertTo(hn::RebindToSigned<Tag>(), values), to);
    } else {
        store(hn::DemoteTo(hn::Rebind<Number, Tag>(), values), to);
    }
}

template <class Tag>
HWY_INLINE hn::Mask<Tag> is_zero(Tag tag, const uint8_t* bytes) {
    const hn::RebindToSigned<Tag> whole;
    return hn::RebindMask(tag, load(whole, bytes) == hn::Zero(whole));
}

/// 255 where the mask holds, and else 0.
template <class Tag>
HWY_INLINE void store_mask(Tag, hn::Mask<Tag> mask, uint8_t* to) {
    const hn::RebindToSigned<Tag> whole;
    store(IfThenElseZero(hn::RebindMask(whole, mask), splat(whole, 255)), to);
}

/// For a loop that goes row by row: the processor does not foresee the jump to the next row.
HWY_INLINE void prefetch(const void* later) {
    __builtin_prefetch(later, 0, 2);
}

/// The absolute difference of unsigned numbers.
template <class Vector>
HWY_INLINE Vector apart(Vector a, Vector b) {
    return Max(a, b) - Min(a, b);
}

/// Sums that are kept side by side, whatever the vector's width, and added up in one order.
struct Sums {
    static constexpr size_t lanes = 16;

    template <class Vector>
    HWY_INLINE void add(ptrdiff_t lane, Vector values) {
        store(load(hn::DFromV<Vector>(), &parts[lane]) + values, &parts[lane]);
    }

    HWY_INLINE float total() const {
        const Widest<float, 4> four;
        std::array<float, 4> sum{};
        store((load(four, &parts[0]) + load(four, &parts[4])) + (load(four, &parts[8]) + load(four, &parts[12])),
              sum.data());
        return (sum[0] + sum[1]) + (sum[2] + sum[3]);
    }

    std::array<float, lanes> parts{};
};

}  // namespace depthlens::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
