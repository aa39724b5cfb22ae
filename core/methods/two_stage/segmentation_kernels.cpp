#include "core/methods/two_stage/segmentation_kernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/methods/two_stage/segmentation_kernels.cpp"
#include <hwy/foreach_target.h>

#include "core/base/simd.h"

HWY_BEFORE_NAMESPACE();
namespace depthlens::HWY_NAMESPACE {

bool bin_levels(const float* levels, const uint8_t* valid, int count, int16_t* bins, int16_t* fractions) {
    constexpr int one = 1 << LevelBins::fraction_bits;
    bool is_left = false;
    for_each_vector<float>(count, [&](auto d, ptrdiff_t x) HWY_ATTR {
        const hn::RebindToSigned<decltype(d)> whole;
        const auto level = load(d, levels + x);
        const auto in_range =
            And(level > splat(d, -LevelBins::of_zero), level < splat(d, LevelBins::count - LevelBins::of_zero - 1));
        const auto has_bin = AndNot(is_zero(d, valid + x), in_range);
        const auto fine = ConvertTo(whole, IfThenElseZero(has_bin, level) * splat(d, one));
        const auto nearest = hn::ShiftRight<LevelBins::fraction_bits>(fine + splat(whole, one / 2));
        const auto fraction = fine - hn::ShiftLeft<LevelBins::fraction_bits>(nearest);
        store(IfThenElse(RebindMask(whole, has_bin), nearest + splat(whole, LevelBins::of_zero),
                         splat(whole, LevelBins::none)),
              bins + x);
        store(fraction, fractions + x);
        is_left |= !AllTrue(whole, fraction == Zero(whole));
    });
    return is_left;
}

std::array<int, 2> range_of_bins(const int16_t* corner, ptrdiff_t stride, int columns, int rows) {
    // No bin is the least of the signed numbers, and the greatest of the unsigned ones.
    const Widest<int16_t, LevelBins::margin> d;
    const hn::RebindToUnsigned<decltype(d)> natural;
    const auto none = splat(d, LevelBins::none);
    auto lowest = BitCast(natural, none);
    auto highest = none;
    for (ptrdiff_t x = 0; x < columns; x += static_cast<ptrdiff_t>(Lanes(d))) {
        auto low = BitCast(natural, none);
        auto high = none;
        for (ptrdiff_t y = 0; y < rows; ++y) {
            low = Min(low, BitCast(natural, load(d, corner + y * stride + x)));
            high = Max(high, load(d, corner + y * stride + x));
        }
        const auto outside = VecFromMask(d, Iota(d, 1) > splat(d, columns - x));
        lowest = Min(lowest, low | BitCast(natural, outside));
        highest = Max(highest, high | outside);
    }
    const auto as_signed = BitCast(d, Min(lowest, splat(natural, INT16_MAX)));
    return {GetLane(MinOfLanes(d, as_signed)), GetLane(MaxOfLanes(d, highest))};
}

using Totals = Widest<int32_t, 8>;
constexpr ptrdiff_t total_lanes = hn::MaxLanes(Totals());

void add_up_histogram(const uint16_t* first_part, ptrdiff_t stride, const RunningTotals& totals) {
    const Widest<int32_t, 4> d;
    const hn::Rebind<uint16_t, decltype(d)> words;
    const auto running = [&](auto values, auto before) HWY_ATTR {
        const auto pairs = values + hn::ShiftLeftLanes<1>(d, values);
        return pairs + hn::ShiftLeftLanes<2>(d, pairs) + hn::Broadcast<3>(before);
    };
    auto counts = Zero(d), sums = counts, indices = Iota(d, 0);
    for (ptrdiff_t i = 0; i < (totals.bins + 7) / 8 * ptrdiff_t{8}; i += 4, indices += splat(d, 4)) {
        auto parts = load(words, first_part + i);
        for (ptrdiff_t part = 1; part < histogram_parts; ++part) parts += load(words, first_part + part * stride + i);
        store(counts = running(PromoteTo(d, parts), counts), totals.counts + i);
        store(sums = running(PromoteTo(d, parts) * indices, sums), totals.sums + i);
    }
}

int otsu_bin(const RunningTotals& totals) {
    const hn::Rebind<float, Totals> d;
    const auto all_count = splat(d, totals.counts[totals.bins - 1]), all_sum = splat(d, totals.sums[totals.bins - 1]);
    auto best = Zero(d), first = best, last = best, indices = Iota(d, 0);
    for (ptrdiff_t i = 0; i < totals.bins; i += total_lanes, indices += splat(d, total_lanes)) {
        const auto lower = ConvertTo(d, load(Totals(), totals.counts + i));
        const auto gap = ConvertTo(d, load(Totals(), totals.sums + i)) * all_count - all_sum * lower;
        const auto variance =
            gap * gap / Max(lower * (all_count - lower), splat(d, 1));  // between the classes, up to a factor
        first = IfThenElse(variance > best, indices, first);
        last = IfThenElse(variance >= best, indices, last);
        best = Max(best, variance);
    }
    const auto is_best = best == MaxOfLanes(d, best);
    const float middle = (GetLane(MinOfLanes(d, IfThenElse(is_best, first, splat(d, LevelBins::count)))) +
                          GetLane(MaxOfLanes(d, IfThenElseZero(is_best, last)))) /
                         2;
    return totals.bins > 1 ? static_cast<int>(middle) : 0;
}

std::array<int, 2> bins_of_ranks(const RunningTotals& totals, int first_rank, int second_rank) {
    const Totals d;
    size_t first = 0, second = 0;
    for (ptrdiff_t i = 0; i < totals.bins; i += total_lanes) {
        first += CountTrue(d, load(d, totals.counts + i) < splat(d, first_rank));
        second += CountTrue(d, load(d, totals.counts + i) < splat(d, second_rank));
    }
    return {static_cast<int>(first), static_cast<int>(second)};
}

float mean_split_value(const SplitColumns& splits, int count, int row, int reach, int bin) {
    Sums values;
    size_t voters = 0;
    for_each_part<float, SplitColumns::margin>([&](auto d, ptrdiff_t lane) HWY_ATTR {
        auto sum = Zero(d);
        for (ptrdiff_t i = lane; i < count; i += SplitColumns::margin) {
            const auto counts =
                And(Iota(d, 0) < splat(d, count - i), Abs(load(d, splits.row + i) - splat(d, row)) <= splat(d, reach));
            const auto is_lower = splat(d, bin) <= load(d, splits.last_lower_bin + i);
            sum += IfThenElseZero(
                counts, IfThenElse(is_lower, load(d, splits.lower_value + i), load(d, splits.upper_value + i)));
            voters += CountTrue(d, counts);
        }
        values.add(lane, sum);
    });
    return values.total() / static_cast<float>(voters);
}

}  // namespace depthlens::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace depthlens {

HWY_EXPORT(bin_levels);
bool bin_levels(const float* levels, const uint8_t* valid, int count, int16_t* bins, int16_t* fractions) {
    return HWY_DYNAMIC_DISPATCH(bin_levels)(levels, valid, count, bins, fractions);
}

HWY_EXPORT(range_of_bins);
std::array<int, 2> range_of_bins(const int16_t* corner, ptrdiff_t stride, int columns, int rows) {
    return HWY_DYNAMIC_DISPATCH(range_of_bins)(corner, stride, columns, rows);
}

HWY_EXPORT(add_up_histogram);
void add_up_histogram(const uint16_t* first_part, ptrdiff_t stride, const RunningTotals& totals) {
    HWY_DYNAMIC_DISPATCH(add_up_histogram)(first_part, stride, totals);
}

HWY_EXPORT(otsu_bin);
int otsu_bin(const RunningTotals& totals) {
    return HWY_DYNAMIC_DISPATCH(otsu_bin)(totals);
}

HWY_EXPORT(bins_of_ranks);
std::array<int, 2> bins_of_ranks(const RunningTotals& totals, int first_rank, int second_rank) {
    return HWY_DYNAMIC_DISPATCH(bins_of_ranks)(totals, first_rank, second_rank);
}

HWY_EXPORT(mean_split_value);
float mean_split_value(const SplitColumns& splits, int count, int row, int reach, int bin) {
    return HWY_DYNAMIC_DISPATCH(mean_split_value)(splits, count, row, reach, bin);
}

}  // namespace depthlens
#endif
