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
constexpr ptrdiff_t words = hn::MaxLanes(Words());

int likeliest_label(const Node& node, NodeScratch& scratch) {
    const Words d;
    int16_t* beliefs = scratch.sums.data();
    auto least = splat(d, INT16_MAX), first = least;
    for (ptrdiff_t k = 0; k < scratch.stride; k += words) {
        auto belief = load(d, node.data + k);
        for (const uint8_t* message : node.incoming) belief += load(d, message + k);
        store(belief, beliefs + k);
        least = Min(least, belief);
    }
    least = MinOfLanes(d, least);
    for (ptrdiff_t k = 0; k < scratch.stride; k += words)
        first = Min(first, IfThenElse(load(d, beliefs + k) == least, Iota(d, 0) + splat(d, k), first));
    return GetLane(MinOfLanes(d, first));
}

HWY_INLINE void allow_steps(const uint8_t* from, ptrdiff_t labels, const TransitionCost::Step* first,
                            const TransitionCost::Step* end, uint8_t* message) {
    for_each_vector<uint8_t, 32>(labels, [&](auto d, ptrdiff_t k) HWY_ATTR {
        auto least = load(d, from + k);
        for (const TransitionCost::Step* step = first; step != end && step->labels < labels; ++step) {
            const auto nearer = Min(load(d, from + k - step->labels), load(d, from + k + step->labels));
            least = Min(least, SaturatedAdd(nearer, splat(d, step->cost)));
        }
        store(least, message + k);
    });
}

HWY_INLINE void send(uint8_t* outgoing, ptrdiff_t labels, const TransitionCost& transition, uint8_t* message) {
    const TransitionCost::Step *step = transition.steps.data(), *const end = step + transition.steps.size();
    // Steps that add up are taken one after another.
    for (; transition.additive && end - step > 1; ++step) {
        allow_steps(outgoing, labels, step, step + 1, message);
        std::copy_n(message, labels, outgoing);
    }
    allow_steps(outgoing, labels, step, end, message);
}

void send_messages(const Node& shared, NodeScratch& scratch) {
    const Words d;
    const Node node = shared;  // or each byte that is stored might have changed it
    const ptrdiff_t labels = scratch.stride;
    const std::array sums{scratch.sums.data(), scratch.sums.data() + labels};
    const std::array outgoing{scratch.outgoing(0), scratch.outgoing(1)};
    std::array least{splat(d, INT16_MAX), splat(d, INT16_MAX)};
    for (ptrdiff_t k = 0; k < labels; k += words) {
        const std::array answered{load(d, node.incoming[0] + k), load(d, node.incoming[1] + k)};
        // Half of the belief, as the pixel lies on two chains, without what came in over the link.
        const auto half = hn::ShiftRight<1>(load(d, node.data + k) + answered[0] + answered[1] +
                                            load(d, node.incoming[2] + k) + load(d, node.incoming[3] + k));
        for (size_t link = 0; link < 2; ++link) {
            store(half - answered[link], sums[link] + k);
            least[link] = Min(least[link], half - answered[link]);
        }
    }
    // Both are written before either is read, as a shifted read of fresh stores has to wait for them.
    for (size_t link = 0; link < 2; ++link) {
        if (!node.transitions[link]) continue;
        const auto lowest = MinOfLanes(d, least[link]), plateau = splat(d, node.transitions[link]->plateau);
        for (ptrdiff_t k = 0; k < labels; k += words)
            store(Min(load(d, sums[link] + k) - lowest, plateau), outgoing[link] + k);
    }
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
