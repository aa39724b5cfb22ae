#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/methods/stereo/transition_cost.h"

namespace depthlens::stereo {

/// A pixel's data cost and the messages on its four links, with a byte for each label. The two links that it will
/// answer come first.
struct Node {
    const uint8_t* data;
    std::array<const uint8_t*, 4> incoming;
    std::array<uint8_t*, 2> answers;                   ///< may be where the first two messages came from
    std::array<const TransitionCost*, 2> transitions;  ///< null for a link that gets no answer
};

/// One thread's working rows.
struct NodeScratch {
    /// `stride` counts labels, and is a multiple of 16, and 32 at least.
    explicit NodeScratch(ptrdiff_t stride) : stride(stride), sums(2 * stride), padded(5 * stride, 255) {}

    /// A message before its transition, between margins that never win.
    uint8_t* outgoing(int link) { return &padded[(2 * link + 1) * stride]; }

    ptrdiff_t stride;
    std::vector<int16_t> sums;
    std::vector<uint8_t> padded;
};

/// The first of the labels for which the node's data cost and messages add up to the least.
int likeliest_label(const Node& node, NodeScratch& scratch);

void send_messages(const Node& node, NodeScratch& scratch);

}  // namespace depthlens::stereo
