#include "core/methods/alignment/window_sums.h"

// Highway compiles the rest of this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/methods/alignment/window_sums.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace depthlens::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

void sum_windows_here(std::span<const EvidenceWindow> windows, size_t offset, int16_t* sums) {
    // Two vectors at a time stay in registers on every processor.
    const hn::CappedTag<int16_t, window_width / 2> words;
    const size_t count = hn::Lanes(words);
    for (size_t start = 0; start < window_width; start += 2 * count) {
        auto left = hn::Zero(words), right = left;
        for (const EvidenceWindow& window : windows) {
            const int16_t* values = window.corner + offset + start;
            const auto weight = hn::Set(words, window.weight);
            left = hn::Add(left, hn::MulFixedPoint15(hn::LoadU(words, values), weight));
            right = hn::Add(right, hn::MulFixedPoint15(hn::LoadU(words, values + count), weight));
        }
        hn::StoreU(left, words, sums + start);
        hn::StoreU(right, words, sums + start + count);
    }
}

}  // namespace depthlens::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace depthlens {

HWY_EXPORT(sum_windows_here);

void sum_windows(std::span<const EvidenceWindow> windows, size_t offset, int16_t* sums) {
    HWY_DYNAMIC_DISPATCH(sum_windows_here)(windows, offset, sums);
}

}  // namespace depthlens
#endif
