#pragma once

#include "core/io/formats/file_names.h"

namespace depthlens {

inline constexpr int unpaired = -1;

enum class PairedBy { Time, Number, Name, Order, Still };

struct Pairing {
    PairedBy by = PairedBy::Order;
    std::vector<int> partners;  ///< for each of the first sequence's entries, an index into the second, or `unpaired`
};

/// Pairs by time stamp where both have them: greedily by the smallest gap under 0.02 s, each stamp once. Inside
/// a file the gap may be half a frame, and two videos' times count only if they run alike.
/// Else by the numbers in the names, or by the rest of the names, where some agree; else one picture goes with every
/// frame; else by order.
Pairing pair_up(const std::vector<NumberedFile>& first, const std::vector<NumberedFile>& second);

}  // namespace depthlens
