#include "core/methods/detection/forest_kernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/methods/detection/forest_kernels.cpp"
#include <hwy/foreach_target.h>

#include "core/base/simd.h"

HWY_BEFORE_NAMESPACE();
namespace depthlens::HWY_NAMESPACE {

using Bytes = Widest<uint8_t, lanes>;

HWY_INLINE auto answers_no(const Features& features, Tree::Question question, size_t start) {
    const auto values = hn::LoadU(Bytes(), &features[question.feature][start]);
    return hn::Eq(hn::Min(values, hn::Set(Bytes(), question.threshold)), values);
}

HWY_INLINE auto leaves_at(const Tree& tree, size_t quarter, hn::Vec<Bytes> index) {
    return hn::TableLookupBytes(hn::LoadDup128(Bytes(), reinterpret_cast<const uint8_t*>(&tree.leaves[16 * quarter])),
                                index);
}

/// The last four questions index a quarter of the leaves, and the first two choose the quarter.
Lanes<int16_t> leaf_sums(std::span<const Tree> trees, const Features& features) {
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

}  // namespace depthlens::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace depthlens {

HWY_EXPORT(leaf_sums);
Lanes<int16_t> leaf_sums(std::span<const Tree> trees, const Features& features) {
    return HWY_DYNAMIC_DISPATCH(leaf_sums)(trees, features);
}

}  // namespace depthlens
#endif
