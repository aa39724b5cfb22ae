#pragma once

#include <cstdint>
#include <cstring>

namespace depthlens {

/// Calls `visit(x)` for each non-zero byte of `row` in [begin, end). Blank stretches cost almost nothing.
template <class Visit>
void for_each_set(const unsigned char* row, int begin, int end, Visit visit) {
    int x = begin;
    for (; x + 8 <= end; x += 8) {
        uint64_t eight = 0;
        std::memcpy(&eight, row + x, sizeof eight);
        if (eight == 0) continue;
        for (int i = x; i < x + 8; ++i) {
            if (row[i]) visit(i);
        }
    }
    for (; x < end; ++x) {
        if (row[x]) visit(x);
    }
}

}  // namespace depthlens
