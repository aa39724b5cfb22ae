#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/methods/stereo/transition_cost.h"

namespace depthlens::stereo {

/// A pixel's data cost and the messages on its four links, with two labels in each word. The two links that it will
/// answer come first.
struct Node {
    const uint16_t* data;
    std::array<uint16_t*, 4> links;
    std::array<const TransitionCost*, 2> transitions;  ///< null for a link that gets no answer
};

/// One thread's working rows. Sums need 16 bits, so even and odd labels are summed apart, without shuffling.
struct NodeScratch {
    /// `stride` counts labels, and is a multiple of 32.
    explicit NodeScratch(std::size_t stride) : words(stride / 2), even(words), odd(words), padded(5 * words, 0xffff) {}

    /// A message before its transition, between margins that never win.
    uint16_t* outgoing(std::size_t link) { return &padded[(2 * link + 1) * words]; }

    std::size_t words;
    std::vector<int16_t> even, odd;  ///< the belief
    std::vector<uint16_t> padded;
};

/// Sends the node's two messages. If it `decides`, it gives the first of the likeliest labels, and otherwise 0.
int visit_node(const Node& node, bool decides, NodeScratch& scratch);

}  // namespace depthlens::stereo
