#pragma once

#include <cstdint>

namespace depthlens {

inline constexpr int longest_scan = 2048;

/// Lists the places of the bytes that are set, or else of those that are 0, and returns their number.
/// `places` has room for 8 more than `count`.
int list_bytes(const unsigned char* bytes, int count, bool are_set, uint16_t* places);

}  // namespace depthlens
