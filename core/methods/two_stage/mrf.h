#pragma once

#include <opencv2/core.hpp>

#include "core/base/context.h"

namespace depthlens {

/// The Markov random field of the two-stage filter: (P + alpha * Laplacian) f = P * levels (eq. 11).
/// Each valid pixel is linked to its four valid neighbours, with the weights of eq. 6.
struct Mrf {
    cv::Mat1f levels;  ///< finite everywhere
    cv::Mat1b valid;
    cv::Mat1b reliable;
    float variance = 0;
    float alpha = 0;
    float pull = 0;  ///< P where eq. 9 has 0, so that an island without a reliable pixel keeps its depth

    /// A link whose weight has a lower logarithm is cut. It would do nothing but breed slow, denormal numbers.
    static constexpr float least_exponent = -30;
};

/// The solution, to about a thousandth of a level, with Eigen.
cv::Mat1f solve_sparse(const Mrf& field, const Context& context = {});

/// An approximation by the fast global smoothing of Min et al. (2014): smooth(P * levels) / smooth(P), where each
/// sweep solves the rows and then the columns exactly.
cv::Mat1f solve_by_smoothing(const Mrf& field, int sweeps, const Context& context = {});

}  // namespace depthlens
