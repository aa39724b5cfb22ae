#include "core/methods/stereo/node_visit.h"

#include <algorithm>

// Highway compiles the rest of this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/methods/stereo/node_visit.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace depthlens::stereo::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <class Words>
class Visit {
public:
    Visit(const Node& node, NodeScratch& scratch)
        : node_(node), scratch_(scratch), count_(scratch.words), even_(scratch.even.data()), odd_(scratch.odd.data()) {}

    HWY_INLINE int run(bool decides) {
        auto least_first = hn::Set(words_, INT16_MAX), least_second = least_first;
        const uint16_t* const data = node_.data;
        const std::array<uint16_t*, 4> links = node_.links;
        for (size_t i = 0; i < count_; i += hn::Lanes(words_)) {
            const Vector own = load(data + i), a = load(links[0] + i), b = load(links[1] + i), c = load(links[2] + i),
                         d = load(links[3] + i);
            const Vector even = hn::Add(hn::Add(hn::Add(low(own), low(a)), hn::Add(low(b), low(c))), low(d));
            const Vector odd = hn::Add(hn::Add(hn::Add(high(own), high(a)), hn::Add(high(b), high(c))), high(d));
            hn::StoreU(even, words_, even_ + i);
            hn::StoreU(odd, words_, odd_ + i);
            least_first = hn::Min(least_first, hn::Min(without(even, low(a)), without(odd, high(a))));
            least_second = hn::Min(least_second, hn::Min(without(even, low(b)), without(odd, high(b))));
        }
        // Both are written before either is read, as a shifted read of fresh stores has to wait for them.
        if (node_.transitions[0]) discount(0, hn::MinOfLanes(words_, least_first));
        if (node_.transitions[1]) discount(1, hn::MinOfLanes(words_, least_second));
        const int label = decides ? likeliest_label() : 0;
        for (const size_t link : {0, 1}) {
            if (node_.transitions[link]) send(link);
        }
        return label;
    }

private:
    using Vector = hn::Vec<Words>;

    HWY_INLINE Vector load(const uint16_t* from) const {
        return hn::LoadU(words_, reinterpret_cast<const int16_t*>(from));
    }
    HWY_INLINE Vector low(Vector pairs) const { return hn::And(pairs, hn::Set(words_, 255)); }
    HWY_INLINE Vector high(Vector pairs) const {
        return hn::BitCast(words_, hn::ShiftRight<8>(hn::BitCast(hn::RebindToUnsigned<Words>(), pairs)));
    }
    /// Half of the belief, as the pixel lies on two chains, without what came in over one link.
    HWY_INLINE Vector without(Vector belief, Vector incoming) const {
        return hn::Sub(hn::ShiftRight<1>(belief), incoming);
    }

    /// Lowers that to start at zero, and cuts it off at the plateau.
    HWY_INLINE void discount(size_t link, Vector least) {
        const Vector plateau = hn::Set(words_, static_cast<int16_t>(node_.transitions[link]->plateau));
        const uint16_t* const incoming = node_.links[link];
        auto* const outgoing = reinterpret_cast<int16_t*>(scratch_.outgoing(link));
        for (size_t i = 0; i < count_; i += hn::Lanes(words_)) {
            const Vector pairs = load(incoming + i);
            const Vector even = hn::Min(hn::Sub(without(hn::LoadU(words_, even_ + i), low(pairs)), least), plateau);
            const Vector odd = hn::Min(hn::Sub(without(hn::LoadU(words_, odd_ + i), high(pairs)), least), plateau);
            hn::StoreU(hn::Or(even, hn::ShiftLeft<8>(odd)), words_, outgoing + i);
        }
    }

    HWY_INLINE void send(size_t link) {
        const TransitionCost& transition = *node_.transitions[link];
        auto* const outgoing = reinterpret_cast<uint8_t*>(scratch_.outgoing(link));
        auto* const message = reinterpret_cast<uint8_t*>(node_.links[link]);
        const TransitionCost::Step *step = transition.steps.data(), *const end = step + transition.steps.size();
        // Steps that add up are taken one after another.
        for (; transition.additive && end - step > 1; ++step) {
            allow_steps(outgoing, step, step + 1, message);
            std::copy_n(message, 2 * count_, outgoing);
        }
        allow_steps(outgoing, step, end, message);
    }

    HWY_INLINE void allow_steps(const uint8_t* from, const TransitionCost::Step* first, const TransitionCost::Step* end,
                                uint8_t* HWY_RESTRICT message) const {
        const hn::CappedTag<uint8_t, 2 * hn::MaxLanes(Words())> bytes;
        const auto labels = static_cast<int>(2 * count_);
        for (size_t k = 0; k < 2 * count_; k += hn::Lanes(bytes)) {
            auto least = hn::LoadU(bytes, from + k);
            for (const TransitionCost::Step* step = first; step != end && step->labels < labels; ++step) {
                const auto nearer =
                    hn::Min(hn::LoadU(bytes, from + k - step->labels), hn::LoadU(bytes, from + k + step->labels));
                least = hn::Min(least, hn::SaturatedAdd(nearer, hn::Set(bytes, static_cast<uint8_t>(step->cost))));
            }
            hn::StoreU(least, bytes, message + k);
        }
    }

    HWY_INLINE int likeliest_label() const {
        const Vector none = hn::Set(words_, INT16_MAX), one = hn::Set(words_, 1);
        Vector least = none, first = none;
        for (size_t i = 0; i < count_; i += hn::Lanes(words_))
            least = hn::Min(least, hn::Min(hn::LoadU(words_, even_ + i), hn::LoadU(words_, odd_ + i)));
        least = hn::MinOfLanes(words_, least);
        Vector labels = hn::ShiftLeft<1>(hn::Iota(words_, 0));
        for (size_t i = 0; i < count_; i += hn::Lanes(words_)) {
            const Vector if_odd =
                hn::IfThenElse(hn::Eq(hn::LoadU(words_, odd_ + i), least), hn::Add(labels, one), none);
            first = hn::Min(first, hn::IfThenElse(hn::Eq(hn::LoadU(words_, even_ + i), least), labels, if_odd));
            labels = hn::Add(labels, hn::Set(words_, static_cast<int16_t>(2 * hn::Lanes(words_))));
        }
        return hn::GetLane(hn::MinOfLanes(words_, first));
    }

    const Words words_{};
    const Node& node_;
    NodeScratch& scratch_;
    const size_t count_;
    int16_t *const even_, *const odd_;
};

int visit_node_here(const Node& node, bool decides, NodeScratch& scratch) {
    if (scratch.words % 32 == 0) return Visit<hn::CappedTag<int16_t, 32>>(node, scratch).run(decides);
    return Visit<hn::CappedTag<int16_t, 16>>(node, scratch).run(decides);
}

}  // namespace depthlens::stereo::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace depthlens::stereo {

HWY_EXPORT(visit_node_here);

int visit_node(const Node& node, bool decides, NodeScratch& scratch) {
    return HWY_DYNAMIC_DISPATCH(visit_node_here)(node, decides, scratch);
}

}  // namespace depthlens::stereo
#endif
