#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "core/base/scan_kernels.h"

namespace depthlens {

template <class Visit>
void for_each_byte(const unsigned char* row, int begin, int end, bool is_set, Visit visit) {
    std::array<uint16_t, longest_scan + 8> places;
    for (int start = begin; start < end; start += longest_scan) {
        const int count = list_bytes(row + start, std::min(longest_scan, end - start), is_set, places.data());
        for (const int place : std::span(places).first(count)) visit(start + place);
    }
}

/// Calls `visit(x)` for each non-zero byte of `row` in [begin, end). Blank stretches cost almost nothing.
/// `visit` must not change the row ahead of x.
template <class Visit>
void for_each_set(const unsigned char* row, int begin, int end, Visit visit) {
    for_each_byte(row, begin, end, true, visit);
}

/// The same for each zero byte.
template <class Visit>
void for_each_clear(const unsigned char* row, int begin, int end, Visit visit) {
    for_each_byte(row, begin, end, false, visit);
}

}  // namespace depthlens
