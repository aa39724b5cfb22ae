#include "core/methods/correction/proposals.h"

#include "core/base/vectorised.h"
#include "core/methods/detection/features.h"
#include "core/methods/detection/neighbours.h"

namespace depthlens {
namespace {

using Votes = Proposals::Votes;
using Shorts = Lanes<int16_t>;

constexpr int taps = Proposals::most_taps;
constexpr int16_t tolerance = Evidence::heights_per_tolerance;
constexpr int16_t rise_limit = 2048;  ///< more than the map's whole range
constexpr int16_t least_rise = 3;     ///< a smaller change is not worth making

int16_t apart(int16_t a, int16_t b) {
    const auto difference = static_cast<int16_t>(a - b);
    return larger(difference, static_cast<int16_t>(-difference));
}

int16_t add_if(int16_t sum, bool condition, int16_t weight) {
    return static_cast<int16_t>(sum + (weight & (condition ? -1 : 0)));
}

DEPTHLENS_VECTORISED void collect(const Neighbours& around, const std::array<const Tap*, taps>& window, Votes& votes) {
    Shorts total{}, farther{}, nearer{};
    for (int t = 0; t < taps; ++t) {
        const Tap tap = *window[t];
        around.prefetch_below(tap.offset);
        Shorts rise, weight;
        for (ptrdiff_t i = 0; i < lanes; ++i) {
            const ptrdiff_t other = i + tap.offset;
            const auto difference = static_cast<int16_t>(around.height[other] - around.height[i]);
            rise[i] = smaller<int16_t>(rise_limit - 1, larger<int16_t>(-rise_limit, difference));
            const auto alike = static_cast<uint16_t>(likeness(around.colour_distance(i, other)) *
                                                     times(around.trust[other], tap.pull));
            weight[i] = static_cast<int16_t>(alike >> 7);
            total[i] = add_if(total[i], true, weight[i]);
            // The sign bit as a mask: two comparisons that exclude each other would become a branch.
            const auto is_farther = static_cast<int16_t>(static_cast<int16_t>(difference + tolerance) >> 15);
            farther[i] = static_cast<int16_t>(farther[i] + (weight[i] & is_farther));
            nearer[i] = add_if(nearer[i], difference > tolerance, weight[i]);
        }
        votes.rise[t] = rise;
        votes.weight[t] = weight;
        if (t + 1 == Proposals::close_taps) votes.close = total;
    }
    votes.total = total;
    votes.farther = farther;
    votes.nearer = nearer;
}

/// The lowest rise up to which more than `rank` of the weight lies. Bisection needs no sorting, and so vectorises.
DEPTHLENS_VECTORISED Shorts quantile(const Votes& votes, int count, const Shorts& rank) {
    Shorts low;
    low.fill(-rise_limit);
    for (int16_t stride = rise_limit; stride > 0; stride /= 2) {
        Shorts trial, below{};
        for (int i = 0; i < lanes; ++i) trial[i] = static_cast<int16_t>(low[i] + stride);
        for (int t = 0; t < count; ++t) {
#pragma GCC unroll 1
            for (int i = 0; i < lanes; ++i)
                below[i] = add_if(below[i], votes.rise[t][i] < trial[i], votes.weight[t][i]);
        }
        for (int i = 0; i < lanes; ++i) low[i] = add_if(low[i], below[i] <= rank[i], stride);
    }
    return low;
}

/// Finds the weightiest tap that has the proposed rise, and describes the support for it.
DEPTHLENS_VECTORISED Shorts weigh(const Votes& votes, const Shorts& rise, float wrong_height,
                                  Lanes<uint8_t>* features) {
    Shorts source, source_weight{}, support{}, close_support{}, strongest{};
    source.fill(Proposals::none);
    for (int16_t t = 0; t < taps; ++t) {
        for (int i = 0; i < lanes; ++i) {
            const int16_t weight = votes.weight[t][i], distance = apart(votes.rise[t][i], rise[i]);
            const int16_t exact = add_if(0, distance == 0, weight), agreeing = add_if(0, distance <= tolerance, weight);
            source[i] = add_if(source[i], exact > source_weight[i], static_cast<int16_t>(t - source[i]));
            source_weight[i] = exact > source_weight[i] ? exact : source_weight[i];
            strongest[i] = agreeing > strongest[i] ? agreeing : strongest[i];
            support[i] = add_if(support[i], true, agreeing);
        }
        if (t < taps / 2) close_support = support;
    }
    std::array<Lanes<uint8_t>, Proposals::own_feature_count - 1> out{};
    for (int i = 0; i < lanes; ++i) {
        const float total = static_cast<float>(votes.total[i]) + 1, agreeing = support[i];
        const float own = total - static_cast<float>(votes.farther[i] + votes.nearer[i]);
        out[0][i] = signed_feature(rise[i], 300);
        out[1][i] = root_feature(apart(rise[i], 0), 200);
        out[2][i] = to_feature(255 * agreeing / total);
        out[3][i] = to_feature(255 * agreeing / (agreeing + own));
        out[4][i] = root_feature(close_support[i], 6000);
        out[5][i] = root_feature(strongest[i], 480);
        out[6][i] = root_feature(agreeing, 10000);
        out[7][i] = root_feature(own, 10000);
        out[8][i] = to_feature(128 + 127 * static_cast<float>(votes.nearer[i] - votes.farther[i]) / total);
        out[9][i] = root_feature(apart(rise[i], 0), 8 * wrong_height);
        out[10][i] = to_feature(255 * agreeing /
                                (agreeing + 1 + static_cast<float>(rise[i] > 0 ? votes.farther[i] : votes.nearer[i])));
        source[i] = apart(rise[i], 0) < least_rise ? Proposals::none : source[i];
    }
    std::copy(out.begin(), out.end(), features);
    return source;
}

}  // namespace

// NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): collect() fills the votes, which are large.
Proposals::Proposals(const Evidence& evidence, const Belief& belief, cv::Point start)
    : wrong_height_(evidence.wrong_height) {
    size_t count = 0;
    for (const auto& ring : evidence.rings) {
        for (const Tap& tap : ring) taps_.at(count++) = &tap;
    }
    CV_Assert(count == taps_.size());
    collect(Neighbours(evidence, belief, start), taps_, votes_);
}

const Lanes<int16_t>& Proposals::voters_for(Kind kind) const {
    if (kind == Kind::Median) return votes_.total;
    if (kind == Kind::Close) return votes_.close;
    return kind == Kind::Farther ? votes_.farther : votes_.nearer;
}

bool Proposals::has_any(Kind kind, const Lanes<uint8_t>& chosen) const {
    for (int i = 0; i < lanes; ++i) {
        if (chosen[i] && is_backed(kind, i)) return true;
    }
    return false;
}

Lanes<int16_t> Proposals::propose(Kind kind, Features& features) const {
    const Shorts& voters = voters_for(kind);
    Shorts rank{};
    for (int i = 0; i < lanes; ++i) {
        const int skipped = kind == Kind::Nearer ? votes_.total[i] - voters[i] : 0;
        rank[i] = static_cast<int16_t>(skipped + voters[i] / 2);
    }
    static_assert(pixel_feature_count + own_feature_count <= feature_count);
    features[pixel_feature_count].fill(static_cast<uint8_t>(std::min(255, 100 * static_cast<int>(kind))));
    Shorts source = weigh(votes_, quantile(votes_, kind == Kind::Close ? close_taps : taps, rank), wrong_height_,
                          &features[pixel_feature_count + 1]);
    for (int i = 0; i < lanes; ++i) source[i] = is_backed(kind, i) ? source[i] : none;
    return source;
}

}  // namespace depthlens
