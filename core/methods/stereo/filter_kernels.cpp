#include "core/methods/stereo/filter_kernels.h"

#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/methods/stereo/filter_kernels.cpp"
#include <hwy/foreach_target.h>

#include "core/base/simd.h"

HWY_BEFORE_NAMESPACE();
namespace depthlens::stereo::HWY_NAMESPACE {

using namespace depthlens::HWY_NAMESPACE;

constexpr size_t row_lanes = VoterWindow::widest + 1;
using Words = Widest<int16_t, row_lanes>;

/// Each lane of `index` is from 0 to 7.
HWY_INLINE hn::Vec<Words> look_up(const std::array<int16_t, 8>& table, hn::Vec<Words> index) {
    const Words d;
    return TableLookupBytes(LoadDup128(d, table.data()), index * splat(d, 0x0202) + splat(d, 0x0100));
}

HWY_INLINE hn::Vec<Words> likeness(hn::Vec<Words> distance) {
    static constexpr std::array<int16_t, 8> by_eights{1000, 368, 135, 50, 18, 7, 2, 1};
    static constexpr std::array<int16_t, 8> by_ones{32767, 28917, 25519, 22520,
                                                    19874, 17539, 15478, 13659};  // in 15 bits
    const Words d;
    const auto capped = Min(distance, splat(d, 63));
    return splat(d, 1) +
           MulFixedPoint15(look_up(by_eights, hn::ShiftRight<3>(capped)), look_up(by_ones, capped & splat(d, 7)));
}

int colour_weighted_median(VoterWindow window) {
    const Words d;
    const auto at = [&](int y, int plane)
                        HWY_ATTR { return window.corner + (y * VoterWindow::Planes + plane) * window.plane; };
    const int middle = window.side / 2;
    const auto own = [&](int plane) HWY_ATTR { return splat(d, at(middle, plane)[middle]); };
    std::array<int16_t, VoterWindow::widest * row_lanes> values, weights;
    auto lowest = own(VoterWindow::Value), highest = lowest;
    for (int y = 0; y < window.side; ++y) {
        for_each_part<int16_t, row_lanes>([&](auto, ptrdiff_t x) HWY_ATTR {
            const auto distance = [&](int plane) HWY_ATTR { return Abs(load(d, at(y, plane) + x) - own(plane)); };
            const auto votes =
                IfThenElseZero(Iota(d, 0) < splat(d, window.side - x), load(d, at(y, VoterWindow::Votes) + x));
            const auto value = IfThenElse(votes == Zero(d), lowest, load(d, at(y, VoterWindow::Value) + x));
            store(value, &values[y * row_lanes + x]);
            store(votes * likeness(Max(Max(distance(VoterWindow::Blue), distance(VoterWindow::Green)),
                                       distance(VoterWindow::Red))),
                  &weights[y * row_lanes + x]);
            lowest = Min(lowest, value);
            highest = Max(highest, value);
        });
    }
    const auto weight_up_to = [&](int limit) HWY_ATTR {
        const hn::Repartition<int32_t, Words> pairs;
        auto total = Zero(pairs);
        for_each_part<int16_t, row_lanes>([&](auto, ptrdiff_t x) HWY_ATTR {
            auto column = Zero(d);  // at most 15 * 2002
            for (int y = 0; y < window.side; ++y)
                column += IfThenZeroElse(load(d, &values[y * row_lanes + x]) > splat(d, limit),
                                         load(d, &weights[y * row_lanes + x]));
            total += (BitCast(pairs, column) & splat(pairs, 0xffff)) + hn::ShiftRight<16>(BitCast(pairs, column));
        });
        return GetLane(SumOfLanes(pairs, total));
    };
    int low = GetLane(MinOfLanes(d, lowest)), high = GetLane(MaxOfLanes(d, highest));
    for (const int total = weight_up_to(high); low < high;) {
        const int trial = (low + high) / 2;
        const bool is_enough = 2 * weight_up_to(trial) >= total;
        high = is_enough ? trial : high;
        low = is_enough ? low : trial + 1;
    }
    return low;
}

void mean_of_similar(const float* corner, ptrdiff_t stride, int side, float limit, int width, float* means) {
    for_each_vector<float>(width, [&](auto d, ptrdiff_t x) HWY_ATTR {
        const auto own = load(d, corner + side / 2 * (stride + 1) + x);
        auto sum = Zero(d), count = sum;
        for (int y = 0; y < side; ++y) {
            for (int i = 0; i < side; ++i) {
                const auto difference = load(d, corner + y * stride + x + i) - own;
                const auto is_similar = Abs(difference) <= splat(d, limit);
                sum += IfThenElseZero(is_similar, difference);
                count += IfThenElseZero(is_similar, splat(d, 1));
            }
        }
        store(own + sum / count, means + x);
    });
}

}  // namespace depthlens::stereo::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace depthlens::stereo {

HWY_EXPORT(colour_weighted_median);
int colour_weighted_median(VoterWindow window) {
    return HWY_DYNAMIC_DISPATCH(colour_weighted_median)(window);
}

HWY_EXPORT(mean_of_similar);
void mean_of_similar(const float* corner, ptrdiff_t stride, int side, float limit, int width, float* means) {
    HWY_DYNAMIC_DISPATCH(mean_of_similar)(corner, stride, side, limit, width, means);
}

}  // namespace depthlens::stereo
#endif
