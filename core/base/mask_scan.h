#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

namespace depthlens {

/// Calls `visit(x)` for each non-zero byte of `row` in [begin, end). Blank stretches cost almost nothing.
/// `visit` must not change the row ahead of x.
template <class Visit>
void for_each_set(const unsigned char* row, int begin, int end, Visit visit) {
    int x = begin;
    for (; x + 8 <= end; x += 8) {
        uint64_t eight = 0;
        std::memcpy(&eight, row + x, sizeof eight);
        constexpr uint64_t low_bits = 0x7F7F7F7F7F7F7F7F;
        static_assert(std::endian::native == std::endian::little);
        for (uint64_t set = (((eight & low_bits) + low_bits) | eight) & ~low_bits; set != 0; set &= set - 1)
            visit(x + std::countr_zero(set) / 8);
    }
    for (; x < end; ++x) {
        if (row[x]) visit(x);
    }
}

}  // namespace depthlens
