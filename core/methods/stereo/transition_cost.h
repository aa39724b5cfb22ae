#pragma once

#include <vector>

namespace depthlens::stereo {

/// The cost of a step between the labels of two neighbours. No step costs nothing.
struct TransitionCost {
    struct Step {
        int labels, cost;
    };

    std::vector<Step> steps;  ///< the shortest first
    bool additive = false;    ///< a step may be made up of several of these
    int plateau = 0;          ///< what any other step costs, and none exceeds; at most 255

    int of(int labels) const;
};

}  // namespace depthlens::stereo
