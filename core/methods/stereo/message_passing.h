#pragma once

#include <optional>

#include "core/methods/stereo/volume.h"

namespace depthlens::stereo {

/// Finds the disparities that minimise the sum of data and transition costs over the 4-connected grid, approximately,
/// by sequential tree-reweighted message passing (TRW-S). With no rounds, each pixel takes its cheapest label. A
/// picture that would need more than `memory` bytes is solved in overlapping bands of rows.
class Minimiser {
public:
    /// A pixel's data costs, and the messages on the links to its left and above it.
    struct Volumes {
        Volume data, across, down;
    };

    Minimiser(Costs costs, Labels labels, int rounds, size_t memory = size_t{600} << 20)
        : costs_(std::move(costs)), labels_(labels), rounds_(rounds), memory_(memory) {}

    cv::Mat1f solve(const Views& views, const Context& context);

private:
    void size_volumes(cv::Size size);

    Costs costs_;
    Labels labels_;
    int rounds_;
    size_t memory_;
    std::optional<Volumes> volumes_;  ///< kept for the next view, since fresh pages are slow
};

inline cv::Mat1f minimise(const Views& views, const Costs& costs, Labels labels, int rounds, const Context& context) {
    return Minimiser(costs, labels, rounds).solve(views, context);
}

}  // namespace depthlens::stereo
