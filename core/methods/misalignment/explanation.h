#pragma once

#include "core/methods/misalignment/misalignment.h"

namespace depthlens {

enum class MatchingStep { Coarse, Fine };

/// Why a pair was matched: one segment's search window and all that competed for it.
struct PairExplanation {
    MatchingStep step = MatchingStep::Coarse;
    EdgesPtr sources, targets;
    Piece segment;
    std::vector<std::pair<cv::Point2f, cv::Point2f>> window_outline;  ///< sides of pixels
    std::vector<Match> candidates;                                    ///< the winner first
};

/// In the coarse step, the segment explained is the depth segment that faces the middle of the pair.
PairExplanation explain_pair(const Misalignment& misalignment, int pair, MatchingStep step);

}  // namespace depthlens
