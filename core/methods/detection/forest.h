#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace depthlens {

/// Pixels are described and judged this many at a time, side by side in vector registers.
inline constexpr int lanes = 32;

template <class T>
using Lanes = std::array<T, lanes>;

inline constexpr int feature_count = 107;
using Features = std::array<Lanes<uint8_t>, feature_count>;

/// An oblivious tree: all nodes of a level ask the same question, so the answers are the bits of the leaf's index.
struct Tree {
    static constexpr int depth = 6;

    struct Question {
        uint8_t feature = 0;
        uint8_t threshold = 0;  ///< the answer is yes above it
    };

    std::array<Question, depth> questions{};  ///< the first gives the highest bit
    std::array<int8_t, 1 << depth> leaves{};
};

/// Boosted trees, whose leaves add up to log odds.
struct Forest {
    static constexpr int most_trees = 255;  ///< so that a sum fits 16 bits
    static constexpr float units_per_logit = 96;

    std::vector<Tree> trees;

    Lanes<int16_t> sums(const Features& features) const;

    /// 255 stands for certainty.
    Lanes<uint8_t> probabilities(const Features& features) const;
};

}  // namespace depthlens
