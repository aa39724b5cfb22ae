#pragma once

#include "core/methods/correction/proposal_kernels.h"
#include "core/methods/detection/evidence.h"
#include "core/methods/detection/forest.h"

namespace depthlens {

/// Other depths that a strip's pixels might have. Each is a neighbour's, so none lies between two surfaces.
class Proposals {
public:
    /// The weighted median of the farther neighbours, of all, and of the nearer ones; and of the innermost ring's,
    /// which a slope does not mislead.
    enum class Kind { Farther, Median, Nearer, Close };
    static constexpr std::array kinds{Kind::Farther, Kind::Median, Kind::Nearer, Kind::Close};

    /// Stands for no proposal.
    static constexpr int16_t none = StripVotes::no_tap;

    Proposals(const Evidence& evidence, const Belief& belief, cv::Point start);

    /// Whether enough neighbours speak for this kind at any of the chosen pixels.
    bool has_any(Kind kind, const Lanes<uint8_t>& chosen) const;

    /// Returns for each pixel the tap that has the proposed depth, and writes the proposal's features.
    Lanes<int16_t> propose(Kind kind, Features& features) const;

    /// From a pixel to the neighbour that a tap stands for, which is valid and inside the picture.
    cv::Point shift_of(int tap) const { return {taps_[tap]->dx, taps_[tap]->dy}; }

    static constexpr int own_feature_count = 12;

private:
    const Lanes<int16_t>& voters_for(Kind kind) const;
    bool is_backed(Kind kind, int lane) const {
        return (kind == Kind::Close ? 100 : 10) * voters_for(kind)[lane] > votes_.total[lane];
    }

    std::array<const Tap*, StripVotes::taps> taps_{};
    float wrong_height_;
    StripVotes votes_;
};

}  // namespace depthlens
