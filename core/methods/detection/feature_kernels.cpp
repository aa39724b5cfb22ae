#include "core/methods/detection/feature_kernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/methods/detection/feature_kernels.cpp"
#include <hwy/foreach_target.h>

#include "core/base/simd.h"
#include "core/methods/detection/strip_arithmetic.h"

HWY_BEFORE_NAMESPACE();
namespace depthlens::HWY_NAMESPACE {

using Counts = Lanes<int16_t>;

Lanes<uint8_t>* describe_first_step(Neighbours around, std::span<const Tap> ray, Lanes<uint8_t>* next) {
    enum Count { Rise, Before, At, Across, CountKinds };
    std::array<Counts, CountKinds> counts;
    for (ptrdiff_t i = 0; i < lanes; i += word_lanes) {
        WordVector passed = words(0), rise = passed, before = passed, at = passed, across = passed;
        auto is_open = passed == passed;
        ptrdiff_t previous = i;
        for (const Tap& tap : ray) {
            const ptrdiff_t other = i + tap.offset;
            const WordVector jump = load(Words(), around.height + other) - load(Words(), around.height + previous);
            const WordVector change = colour_distance(around, other, previous);
            const auto is_hit = And(is_open, Abs(jump) > words(tap.step));
            is_open = AndNot(is_hit, is_open);
            passed += IfThenElseZero(is_open, words(24));
            before = Max(before, IfThenElseZero(is_open, change));
            rise = IfThenElse(is_hit, jump, rise);
            at = IfThenElse(is_hit, change, at);
            across = IfThenElse(is_hit, colour_distance(around, i, other), across);
            previous = other;
        }
        store(passed, &next[0][i]);
        const std::array found{rise, before, at, across};
        for (size_t kind = 0; kind < counts.size(); ++kind) store(found[kind], &counts[kind][i]);
    }
    for (ptrdiff_t i = 0; i < lanes; i += float_lanes) {
        store(signed_feature(load(Floats(), &counts[Rise][i]), floats(300)), &next[1][i]);
        for (const Count kind : {Before, At, Across})
            store(root_feature(load(Floats(), &counts[kind][i]), floats(160)), &next[1 + kind][i]);
    }
    return next + 5;
}

Lanes<uint8_t>* describe_votes(Neighbours around, std::span<const Tap> ring, Lanes<uint8_t>* next) {
    enum Count { Alike, AlikeFarther, AlikeNearer, All, Farther, Nearer, Lean, CountKinds };
    std::array<Counts, CountKinds> counts;
    for (ptrdiff_t i = 0; i < lanes; i += word_lanes) {
        auto sums = zeros<CountKinds>(Words());
        for (const Tap& tap : ring) {
            if (i == 0) prefetch_below(around, tap.offset);
            const ptrdiff_t other = i + tap.offset;
            const WordVector trust = load(Words(), around.trust + other),
                             weight = times(likeness(colour_distance(around, i, other)), trust);
            const WordVector rise = load(Words(), around.height + other) - load(Words(), around.height + i);
            const auto is_farther = rise<words(-tap.step), is_nearer = rise> words(tap.step);
            sums[Alike] += weight;
            sums[AlikeFarther] += IfThenElseZero(is_farther, weight);
            sums[AlikeNearer] += IfThenElseZero(is_nearer, weight);
            sums[All] += trust;
            sums[Farther] += IfThenElseZero(is_farther, trust);
            sums[Nearer] += IfThenElseZero(is_nearer, trust);
            sums[Lean] += Min(words(24), Max(words(-24), rise)) * hn::ShiftRight<2>(weight);
        }
        for (size_t kind = 0; kind < counts.size(); ++kind) store(sums[kind], &counts[kind][i]);
    }
    for (ptrdiff_t i = 0; i < lanes; i += float_lanes) {
        const auto count = [&](Count kind) HWY_ATTR { return load(Floats(), &counts[kind][i]); };
        const FloatVector total = count(Alike) + floats(4), voters = count(All) + floats(4);
        const FloatVector below = count(AlikeFarther), above = count(AlikeNearer), level = total - below - above;
        const FloatVector own_likeness = level / (voters - count(Farther) - count(Nearer) + floats(32));
        const FloatVector likeness_below = below / (count(Farther) + floats(32)),
                          likeness_above = above / (count(Nearer) + floats(32));
        store(root_feature(level, floats(255.F * static_cast<float>(ring.size()))), &next[0][i]);
        store(root_feature(below, total), &next[1][i]);
        store(root_feature(above, total), &next[2][i]);
        store(root_feature(count(Farther), voters), &next[3][i]);
        store(root_feature(count(Nearer), voters), &next[4][i]);
        store(floats(255) * likeness_below / (likeness_below + own_likeness), &next[5][i]);
        store(floats(255) * likeness_above / (likeness_above + own_likeness), &next[6][i]);
        store(signed_feature(count(Lean), floats(6) * total), &next[7][i]);
    }
    return next + 8;
}

Lanes<uint8_t>* describe_ring_shape(Neighbours around, std::span<const Tap> ring, float wrong_height,
                                    Lanes<uint8_t>* next) {
    enum Count { Above, Below, Bend, Missing, CountKinds };
    std::array<Counts, CountKinds> counts;
    for (ptrdiff_t i = 0; i < lanes; i += word_lanes) {
        WordVector above = words(0), below = above, bend = above, missing = above;
        for (size_t pair = 0; pair < ring.size(); pair += 2) {
            WordVector sum = words(0);
            for (const Tap& tap : ring.subspan(pair, 2)) {
                const auto is_missing = is_zero(Words(), around.trust + i + tap.offset);
                const WordVector rise = IfThenZeroElse(
                    is_missing, load(Words(), around.height + i + tap.offset) - load(Words(), around.height + i));
                above = Max(above, rise);
                below = Max(below, Neg(rise));
                missing += IfThenElseZero(is_missing, words(1));
                sum += rise;
            }
            bend += Min(Abs(sum), words(16));
        }
        const std::array found{above, below, bend, missing};
        for (size_t kind = 0; kind < counts.size(); ++kind) store(found[kind], &counts[kind][i]);
    }
    const auto taps = static_cast<float>(ring.size());
    for (ptrdiff_t i = 0; i < lanes; i += float_lanes) {
        const FloatVector above = load(Floats(), &counts[Above][i]), below = load(Floats(), &counts[Below][i]);
        store(root_feature(Min(above, below), floats(10 * wrong_height)), &next[0][i]);
        store(root_feature(above + below, floats(30 * wrong_height)), &next[1][i]);
        store(floats(255) * (below + floats(1)) / (above + below + floats(2)), &next[2][i]);
        store(root_feature(load(Floats(), &counts[Bend][i]), floats(8 * taps)), &next[3][i]);
        store(floats(255) * load(Floats(), &counts[Missing][i]) / floats(taps), &next[4][i]);
    }
    return next + 5;
}

Lanes<uint8_t>* describe_by_root(const Lanes<uint8_t>& values, Lanes<uint8_t>* next) {
    for (ptrdiff_t i = 0; i < lanes; i += float_lanes)
        store(root_feature(load(Floats(), &values[i]), floats(255)), &next[0][i]);
    return next + 1;
}

}  // namespace depthlens::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace depthlens {

HWY_EXPORT(describe_first_step);
Lanes<uint8_t>* describe_first_step(Neighbours around, std::span<const Tap> ray, Lanes<uint8_t>* next) {
    return HWY_DYNAMIC_DISPATCH(describe_first_step)(around, ray, next);
}

HWY_EXPORT(describe_votes);
Lanes<uint8_t>* describe_votes(Neighbours around, std::span<const Tap> ring, Lanes<uint8_t>* next) {
    return HWY_DYNAMIC_DISPATCH(describe_votes)(around, ring, next);
}

HWY_EXPORT(describe_ring_shape);
Lanes<uint8_t>* describe_ring_shape(Neighbours around, std::span<const Tap> ring, float wrong_height,
                                    Lanes<uint8_t>* next) {
    return HWY_DYNAMIC_DISPATCH(describe_ring_shape)(around, ring, wrong_height, next);
}

HWY_EXPORT(describe_by_root);
Lanes<uint8_t>* describe_by_root(const Lanes<uint8_t>& values, Lanes<uint8_t>* next) {
    return HWY_DYNAMIC_DISPATCH(describe_by_root)(values, next);
}

}  // namespace depthlens
#endif
