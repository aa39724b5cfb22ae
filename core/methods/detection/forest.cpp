#include "core/methods/detection/forest.h"

#include <algorithm>
#include <cmath>

// Highway compiles the rest of this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/methods/detection/forest.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace depthlens::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

#if HWY_TARGET == HWY_SCALAR

Lanes<int16_t> leaf_sums(const std::vector<Tree>& trees, const Features& features) {
    Lanes<int16_t> sums{};
    for (const Tree& tree : trees) {
        Lanes<uint8_t> leaf{};
        for (const auto [feature, threshold] : tree.questions) {
            for (int i = 0; i < lanes; ++i) leaf[i] = 2 * leaf[i] + (features[feature][i] > threshold);
        }
        for (int i = 0; i < lanes; ++i) sums[i] = static_cast<int16_t>(sums[i] + tree.leaves[leaf[i]]);
    }
    return sums;
}

#else

using Bytes = hn::CappedTag<uint8_t, lanes>;

HWY_INLINE auto answers_no(const Features& features, Tree::Question question, size_t start) {
    const auto values = hn::LoadU(Bytes(), &features[question.feature][start]);
    return hn::Eq(hn::Min(values, hn::Set(Bytes(), question.threshold)), values);
}

HWY_INLINE auto leaves_at(const Tree& tree, size_t quarter, hn::Vec<Bytes> index) {
    return hn::TableLookupBytes(hn::LoadDup128(Bytes(), reinterpret_cast<const uint8_t*>(&tree.leaves[16 * quarter])),
                                index);
}

/// The last four questions index a quarter of the leaves, and the first two choose the quarter.
Lanes<int16_t> leaf_sums(const std::vector<Tree>& trees, const Features& features) {
    static_assert(Tree::depth == 6);
    const Bytes bytes;
    const hn::Repartition<int16_t, Bytes> words;
    Lanes<int16_t> sums{};
    for (size_t start = 0; start < lanes; start += hn::Lanes(bytes)) {
        // Even and odd pixels are summed apart, which takes no shuffle.
        auto even = hn::Zero(words), odd = even;
        for (const Tree& tree : trees) {
            auto index = hn::Zero(bytes);
            for (int level = 2; level < Tree::depth; ++level)
                index = hn::Add(hn::Add(index, index),
                                hn::VecFromMask(bytes, answers_no(features, tree.questions[level], start)));
            index = hn::Add(index, hn::Set(bytes, 15));  // each no counted as -1
            const auto second_no = answers_no(features, tree.questions[1], start);
            const auto low = hn::IfThenElse(second_no, leaves_at(tree, 0, index), leaves_at(tree, 1, index));
            const auto high = hn::IfThenElse(second_no, leaves_at(tree, 2, index), leaves_at(tree, 3, index));
            const auto leaves =
                hn::BitCast(words, hn::IfThenElse(answers_no(features, tree.questions[0], start), low, high));
            even = hn::Add(even, hn::ShiftRight<8>(hn::ShiftLeft<8>(leaves)));
            odd = hn::Add(odd, hn::ShiftRight<8>(leaves));
        }
        hn::StoreInterleaved2(even, odd, words, &sums[start]);
    }
    return sums;
}

#endif

}  // namespace depthlens::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace depthlens {

HWY_EXPORT(leaf_sums);

Lanes<int16_t> Forest::sums(const Features& features) const {
    return HWY_DYNAMIC_DISPATCH(leaf_sums)(trees, features);
}

Lanes<uint8_t> Forest::probabilities(const Features& features) const {
    constexpr int certain = 7 * static_cast<int>(units_per_logit);
    static const auto logistic = [] {
        std::array<uint8_t, 2 * certain + 1> table{};
        for (int sum = -certain; sum <= certain; ++sum)
            table[sum + certain] =
                static_cast<uint8_t>(std::lrint(255 / (1 + std::exp(-sum / double{units_per_logit}))));
        return table;
    }();
    const Lanes<int16_t> sum = sums(features);
    Lanes<uint8_t> result{};
    for (int i = 0; i < lanes; ++i) result[i] = logistic[std::clamp<int>(sum[i], -certain, certain) + certain];
    return result;
}

}  // namespace depthlens
#endif
