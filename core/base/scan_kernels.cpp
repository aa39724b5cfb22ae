#include "core/base/scan_kernels.h"

#include <bit>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/base/scan_kernels.cpp"
#include <hwy/foreach_target.h>

#include "core/base/simd.h"

HWY_BEFORE_NAMESPACE();
namespace depthlens::HWY_NAMESPACE {

int list_bytes(const unsigned char* bytes, int count, bool are_set, uint16_t* places) {
    static_assert(std::endian::native == std::endian::little);
    const Widest<uint8_t> d;
    constexpr int word = 64, per_vector = hn::MaxLanes(decltype(d)());
    uint16_t* next = places;
    int start = 0;
    for (; start + word <= count; start += word) {
        uint64_t zeros = 0;
        for (int i = 0; i < word; i += per_vector) {
            uint64_t part = 0;
            StoreMaskBits(d, load(d, bytes + start + i) == Zero(d), reinterpret_cast<uint8_t*>(&part));
            zeros |= part << i;
        }
        uint64_t wanted = are_set ? ~zeros : zeros;
        // Eight at a time, whether or not there are so many, since their number cannot be foreseen.
        for (uint16_t *const end = next + std::popcount(wanted), *at = std::exchange(next, end); at < end; at += 8) {
            for (int i = 0; i < 8; ++i, wanted &= wanted - 1)
                at[i] = static_cast<uint16_t>(start + std::countr_zero(wanted));
        }
    }
    for (; start < count; ++start) {
        *next = static_cast<uint16_t>(start);
        next += (bytes[start] != 0) == are_set ? 1 : 0;
    }
    return static_cast<int>(next - places);
}

}  // namespace depthlens::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace depthlens {

HWY_EXPORT(list_bytes);
int list_bytes(const unsigned char* bytes, int count, bool are_set, uint16_t* places) {
    return HWY_DYNAMIC_DISPATCH(list_bytes)(bytes, count, are_set, places);
}

}  // namespace depthlens
#endif
