#include "core/methods/correction/proposal_kernels.h"

#include <cfloat>
#include <numeric>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/methods/correction/proposal_kernels.cpp"
#include <hwy/foreach_target.h>

#include "core/base/simd.h"
#include "core/methods/detection/strip_arithmetic.h"

HWY_BEFORE_NAMESPACE();
namespace depthlens::HWY_NAMESPACE {

constexpr int rise_limit = 2048;  // more than the map's whole range

void collect_votes(Neighbours around, const std::array<const Tap*, StripVotes::taps>& window, int tolerance,
                   StripVotes& votes) {
    for (ptrdiff_t i = 0; i < lanes; i += word_lanes) {
        WordVector total = words(0), farther = total, nearer = total;
        for (int t = 0; t < StripVotes::taps; ++t) {
            const Tap& tap = *window[t];
            if (i == 0) prefetch_below(around, tap.offset);
            const ptrdiff_t other = i + tap.offset;
            const WordVector rise = load(Words(), around.height + other) - load(Words(), around.height + i);
            const WordVector weight = times<7>(likeness(colour_distance(around, i, other)),
                                               times(load(Words(), around.trust + other), words(tap.pull)));
            total += weight;
            farther += IfThenElseZero(rise < words(-tolerance), weight);
            nearer += IfThenElseZero(rise > words(tolerance), weight);
            store(Min(words(rise_limit - 1), Max(words(-rise_limit), rise)), &votes.rise[t][i]);
            store(weight, &votes.weight[t][i]);
            if (t + 1 == StripVotes::close_taps) store(total, &votes.close[i]);
        }
        store(total, &votes.total[i]);
        store(farther, &votes.farther[i]);
        store(nearer, &votes.nearer[i]);
    }
}

/// Bisection needs no sorting.
Lanes<int16_t> rise_of_rank(const StripVotes& votes, int count, const Lanes<int16_t>& rank) {
    Lanes<int16_t> found{};
    for (ptrdiff_t i = 0; i < lanes; i += word_lanes) {
        WordVector low = words(-rise_limit);
        for (int stride = rise_limit; stride > 0; stride /= 2) {
            const WordVector trial = low + words(stride);
            WordVector below = words(0);
            for (int t = 0; t < count; ++t)
                below += IfThenElseZero(load(Words(), &votes.rise[t][i]) < trial, load(Words(), &votes.weight[t][i]));
            low = IfThenElse(below > load(Words(), &rank[i]), low, trial);
        }
        store(low, &found[i]);
    }
    return found;
}

Lanes<int16_t> describe_support(const StripVotes& votes, const Lanes<int16_t>& rise, int tolerance, float wrong_height,
                                Lanes<uint8_t>* features) {
    constexpr int least_rise = 3;
    Lanes<int16_t> sources, supports, close_supports, strongest_votes;
    for (ptrdiff_t i = 0; i < lanes; i += word_lanes) {
        const WordVector proposed = load(Words(), &rise[i]);
        WordVector source = words(StripVotes::no_tap), source_weight = words(0), support = words(0),
                   strongest = words(0);
        for (int t = 0; t < StripVotes::taps; ++t) {
            const WordVector weight = load(Words(), &votes.weight[t][i]),
                             distance = Abs(load(Words(), &votes.rise[t][i]) - proposed);
            const WordVector exact = IfThenElseZero(distance == words(0), weight),
                             agreeing = IfThenZeroElse(distance > words(tolerance), weight);
            source = IfThenElse(exact > source_weight, words(t), source);
            source_weight = Max(source_weight, exact);
            strongest = Max(strongest, agreeing);
            support += agreeing;
            if (t + 1 == StripVotes::taps / 2) store(support, &close_supports[i]);
        }
        store(IfThenElse(Abs(proposed) < words(least_rise), words(StripVotes::no_tap), source), &sources[i]);
        store(support, &supports[i]);
        store(strongest, &strongest_votes[i]);
    }
    for (ptrdiff_t i = 0; i < lanes; i += float_lanes) {
        const auto of = [&](const Lanes<int16_t>& counts) HWY_ATTR { return load(Floats(), &counts[i]); };
        const FloatVector proposed = of(rise), agreeing = of(supports), farther = of(votes.farther),
                          nearer = of(votes.nearer);
        const FloatVector total = of(votes.total) + floats(1), own = total - (farther + nearer);
        store(signed_feature(proposed, floats(300)), &features[0][i]);
        store(root_feature(Abs(proposed), floats(200)), &features[1][i]);
        store(floats(255) * agreeing / total, &features[2][i]);
        store(floats(255) * agreeing / (agreeing + own), &features[3][i]);
        store(root_feature(of(close_supports), floats(6000)), &features[4][i]);
        store(root_feature(of(strongest_votes), floats(480)), &features[5][i]);
        store(root_feature(agreeing, floats(10000)), &features[6][i]);
        store(root_feature(own, floats(10000)), &features[7][i]);
        store(floats(128) + floats(127) * (nearer - farther) / total, &features[8][i]);
        store(root_feature(Abs(proposed), floats(8 * wrong_height)), &features[9][i]);
        store(floats(255) * agreeing / (agreeing + floats(1) + IfThenElse(proposed > floats(0), farther, nearer)),
              &features[10][i]);
    }
    return sources;
}

float median_of_ballots(const Ballots& ballots) {
    std::array<float, 32> weights{};
    for (ptrdiff_t i = 0; i < 32; i += float_lanes)
        store(load(Floats(), &ballots.weights[i]) /
                  (floats(1) + load(Floats(), &ballots.colour_squares[i]) / floats(1200)),
              &weights[i]);
    const float total = std::accumulate(weights.begin(), weights.begin() + Ballots::count, 0.F);
    FloatVector median = floats(FLT_MAX);
    for (ptrdiff_t i = 0; i < Ballots::count; i += float_lanes) {
        // Counting needs no sorting.
        const FloatVector values = load(Floats(), &ballots.values[i]);
        FloatVector below = floats(0);
        for (int other = 0; other < Ballots::count; ++other)
            below += IfThenElseZero(floats(ballots.values[other]) <= values, floats(weights[other]));
        median = Min(median, IfThenElse(And(load(Floats(), &weights[i]) > floats(0), below + below >= floats(total)),
                                        values, median));
    }
    return GetLane(MinOfLanes(Floats(), median));
}

}  // namespace depthlens::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace depthlens {

HWY_EXPORT(collect_votes);
void collect_votes(Neighbours around, const std::array<const Tap*, StripVotes::taps>& window, int tolerance,
                   StripVotes& votes) {
    HWY_DYNAMIC_DISPATCH(collect_votes)(around, window, tolerance, votes);
}

HWY_EXPORT(rise_of_rank);
Lanes<int16_t> rise_of_rank(const StripVotes& votes, int count, const Lanes<int16_t>& rank) {
    return HWY_DYNAMIC_DISPATCH(rise_of_rank)(votes, count, rank);
}

HWY_EXPORT(describe_support);
Lanes<int16_t> describe_support(const StripVotes& votes, const Lanes<int16_t>& rise, int tolerance, float wrong_height,
                                Lanes<uint8_t>* features) {
    return HWY_DYNAMIC_DISPATCH(describe_support)(votes, rise, tolerance, wrong_height, features);
}

HWY_EXPORT(median_of_ballots);
float median_of_ballots(const Ballots& ballots) {
    return HWY_DYNAMIC_DISPATCH(median_of_ballots)(ballots);
}

}  // namespace depthlens
#endif
