#include "core/methods/stereo/message_kernels.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/methods/stereo/message_kernels.cpp"
#include <hwy/foreach_target.h>

#include "core/base/simd.h"

HWY_BEFORE_NAMESPACE();
namespace depthlens::stereo::HWY_NAMESPACE {

using namespace depthlens::HWY_NAMESPACE;

using Words = Widest<int16_t, 32>;

/// The widest vectors may overlap at the end, so `body` must not mind seeing a label twice.
template <class Body>
HWY_INLINE void for_each_word_vector(ptrdiff_t labels, Body body) {
    constexpr ptrdiff_t words = hn::MaxLanes(Words());
    for (ptrdiff_t k = 0; k < labels; k += words) body(words > 16 ? std::min(k, labels - words) : k);
}

int likeliest_label(const Node& node, NodeScratch& scratch) {
    const Words d;
    int16_t* beliefs = scratch.sums.data();
    auto least = splat(d, INT16_MAX), first = least;
    for_each_word_vector(scratch.stride, [&](ptrdiff_t k) HWY_ATTR {
        auto belief = load(d, node.data + k);
        for (const uint8_t* message : node.incoming) belief += load(d, message + k);
        store(belief, beliefs + k);
        least = Min(least, belief);
    });
    least = MinOfLanes(d, least);
    for_each_word_vector(scratch.stride, [&](ptrdiff_t k) HWY_ATTR {
        first = Min(first, IfThenElse(load(d, beliefs + k) == least, Iota(d, 0) + splat(d, k), first));
    });
    return GetLane(MinOfLanes(d, first));
}

using Step = TransitionCost::Step;

/// The least of `so_far`, the plateau, and what either step makes of `from`.
HWY_INLINE void allow_steps(const uint8_t* from, const uint8_t* so_far, ptrdiff_t labels, Step first, Step second,
                            int plateau, uint8_t* message) {
    for_each_vector<uint8_t, 16>(labels, [=](auto d, ptrdiff_t k) HWY_ATTR {
        const auto stepped = [=](Step step) HWY_ATTR {
            const ptrdiff_t reach = std::min<ptrdiff_t>(step.labels, labels);
            return SaturatedAdd(Min(load(d, from + k - reach), load(d, from + k + reach)), splat(d, step.cost));
        };
        store(Min(Min(load(d, so_far + k), splat(d, plateau)), Min(stepped(first), stepped(second))), message + k);
    });
}

HWY_INLINE void send(uint8_t* outgoing, ptrdiff_t labels, const TransitionCost& transition, uint8_t* message) {
    const Step *step = transition.steps.data(), *const end = step + transition.steps.size();
    const auto take = [&]() HWY_ATTR { return step == end ? Step{0, 0} : *step++; };
    for (const uint8_t* so_far = outgoing;; so_far = message) {
        // Steps that add up are taken one after another.
        const Step first = take(), second = transition.additive ? first : take();
        allow_steps(outgoing, so_far, labels, first, second, transition.plateau, message);
        if (step == end) return;
        if (transition.additive) std::copy_n(message, labels, outgoing);
    }
}

void send_messages(const Node& shared, NodeScratch& scratch) {
    const Words d;
    const Node node = shared;  // or each byte that is stored might have changed it
    const ptrdiff_t labels = scratch.stride;
    const std::array sums{scratch.sums.data(), scratch.sums.data() + labels};
    const std::array outgoing{scratch.outgoing(0), scratch.outgoing(1)};
    std::array least{splat(d, INT16_MAX), splat(d, INT16_MAX)};
    for_each_word_vector(labels, [&](ptrdiff_t k) HWY_ATTR {
        const std::array answered{load(d, node.incoming[0] + k), load(d, node.incoming[1] + k)};
        // Half of the belief, as the pixel lies on two chains, without what came in over the link.
        const auto half = hn::ShiftRight<1>(load(d, node.data + k) + answered[0] + answered[1] +
                                            load(d, node.incoming[2] + k) + load(d, node.incoming[3] + k));
        for (size_t link = 0; link < 2; ++link) {
            store(half - answered[link], sums[link] + k);
            least[link] = Min(least[link], half - answered[link]);
        }
    });
    // Both are written before either is read, as a shifted read of fresh stores has to wait for them.
    least = {MinOfLanes(d, least[0]), MinOfLanes(d, least[1])};
    for_each_word_vector(labels, [&](ptrdiff_t k) HWY_ATTR {
        for (size_t link = 0; link < 2; ++link) store(load(d, sums[link] + k) - least[link], outgoing[link] + k);
    });
    for (size_t link = 0; link < 2; ++link) {
        if (node.transitions[link]) send(outgoing[link], labels, *node.transitions[link], node.answers[link]);
    }
}

}  // namespace depthlens::stereo::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace depthlens::stereo {

HWY_EXPORT(likeliest_label);
int likeliest_label(const Node& node, NodeScratch& scratch) {
    return HWY_DYNAMIC_DISPATCH(likeliest_label)(node, scratch);
}

HWY_EXPORT(send_messages);
void send_messages(const Node& node, NodeScratch& scratch) {
    HWY_DYNAMIC_DISPATCH(send_messages)(node, scratch);
}

}  // namespace depthlens::stereo
#endif
