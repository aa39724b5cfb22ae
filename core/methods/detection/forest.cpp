#include "core/methods/detection/forest.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <cmath>

#if defined(__x86_64__) && defined(__GNUC__)
#include <immintrin.h>
#define DEPTHLENS_AVX2_FOREST
#endif

namespace depthlens {
namespace {

Lanes<int16_t> portable_sums(const std::vector<Tree>& trees, const Features& features) {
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

#ifdef DEPTHLENS_AVX2_FOREST
// NOLINTBEGIN(portability-simd-intrinsics): compilers do not turn a table pass-up into a byte shuffle.
__attribute__((target("avx2"))) inline __m256i answers_no(const Features& features, Tree::Question question) {
    const __m256i values = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(features[question.feature].data()));
    return _mm256_cmpeq_epi8(_mm256_min_epu8(values, _mm256_set1_epi8(static_cast<char>(question.threshold))), values);
}

__attribute__((target("avx2"))) inline __m256i look_up(const int8_t* sixteen, __m256i index) {
    const __m128i table = _mm_loadu_si128(reinterpret_cast<const __m128i*>(sixteen));
    return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(table), index);
}

/// The last four questions index a quarter of the leaves, and the first two choose the quarter.
__attribute__((target("avx2"))) Lanes<int16_t> avx2_sums(const std::vector<Tree>& trees, const Features& features) {
    static_assert(Tree::depth == 6 && lanes == 32);
    __m256i left = _mm256_setzero_si256(), right = left;
    for (const Tree& tree : trees) {
        __m256i index = _mm256_setzero_si256();
        for (int level = 2; level < Tree::depth; ++level)
            index = _mm256_add_epi8(_mm256_add_epi8(index, index), answers_no(features, tree.questions[level]));
        index = _mm256_add_epi8(index, _mm256_set1_epi8(15));  // each no counted as -1
        const int8_t* leaves = tree.leaves.data();
        const __m256i second_no = answers_no(features, tree.questions[1]);
        const __m256i low = _mm256_blendv_epi8(look_up(leaves + 16, index), look_up(leaves, index), second_no);
        const __m256i high = _mm256_blendv_epi8(look_up(leaves + 48, index), look_up(leaves + 32, index), second_no);
        const __m256i leaf = _mm256_blendv_epi8(high, low, answers_no(features, tree.questions[0]));
        left = _mm256_add_epi16(left, _mm256_cvtepi8_epi16(_mm256_castsi256_si128(leaf)));
        right = _mm256_add_epi16(right, _mm256_cvtepi8_epi16(_mm256_extracti128_si256(leaf, 1)));
    }
    Lanes<int16_t> sums{};
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(sums.data()), left);
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(sums.data() + lanes / 2), right);
    return sums;
}
// NOLINTEND(portability-simd-intrinsics)
#endif

}  // namespace

Lanes<int16_t> Forest::sums(const Features& features) const {
#ifdef DEPTHLENS_AVX2_FOREST
    if (cv::checkHardwareSupport(CV_CPU_AVX2)) return avx2_sums(trees, features);
#endif
    return portable_sums(trees, features);
}

Lanes<uint8_t> Forest::probabilities(const Features& features) const {
    constexpr int certain = 7 * static_cast<int>(units_per_logit);
    static const auto logistic = [] {
        std::array<uint8_t, 2 * certain + 1> table{};
        for (int sum = -certain; sum <= certain; ++sum)
            table[sum + certain] = cv::saturate_cast<uint8_t>(255 / (1 + std::exp(-sum / double{units_per_logit})));
        return table;
    }();
    const Lanes<int16_t> sum = sums(features);
    Lanes<uint8_t> result{};
    for (int i = 0; i < lanes; ++i) result[i] = logistic[std::clamp<int>(sum[i], -certain, certain) + certain];
    return result;
}

}  // namespace depthlens
