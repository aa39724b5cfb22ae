#include "core/methods/correction/proposals.h"

#include "core/methods/detection/features.h"

namespace depthlens {

// NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): collect_votes fills the votes, which are large.
Proposals::Proposals(const Evidence& evidence, const Belief& belief, cv::Point start)
    : wrong_height_(evidence.wrong_height) {
    size_t count = 0;
    for (const auto& ring : evidence.rings) {
        for (const Tap& tap : ring) taps_.at(count++) = &tap;
    }
    CV_Assert(count == taps_.size());
    collect_votes(neighbours_at(evidence, belief, start), taps_, Evidence::heights_per_tolerance, votes_);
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
    const Lanes<int16_t>& voters = voters_for(kind);
    Lanes<int16_t> rank{};
    for (int i = 0; i < lanes; ++i) {
        const int skipped = kind == Kind::Nearer ? votes_.total[i] - voters[i] : 0;
        rank[i] = static_cast<int16_t>(skipped + voters[i] / 2);
    }
    static_assert(pixel_feature_count + own_feature_count <= feature_count);
    features[pixel_feature_count].fill(static_cast<uint8_t>(std::min(255, 100 * static_cast<int>(kind))));
    const Lanes<int16_t> rise =
        rise_of_rank(votes_, kind == Kind::Close ? StripVotes::close_taps : StripVotes::taps, rank);
    Lanes<int16_t> source = describe_support(votes_, rise, Evidence::heights_per_tolerance, wrong_height_,
                                             &features[pixel_feature_count + 1]);
    for (int i = 0; i < lanes; ++i) source[i] = is_backed(kind, i) ? source[i] : none;
    return source;
}

}  // namespace depthlens
