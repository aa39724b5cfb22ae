#pragma once

#include <cmath>

#include "core/data/chart.h"
#include "core/methods/truth/comparison.h"

namespace depthlens {

/// How well a confidence sorts right pixels from wrong ones (Hu and Mordohai 2012). All shares run from 0 to 1.
struct Sparsification {
    struct Point {
        double density = 0;  ///< the share of pixels that is kept, the most trusted first
        double error = 0;    ///< the share of those that is wrong
        double optimal = 0;  ///< the same if every wrong pixel came last
    };

    std::vector<Point> curve;  ///< at each per cent of density; empty if no pixel counts

    /// The exact areas under the curve and under the optimal one, and that of a random order, which is the error rate.
    double auc = NAN, auc_optimal = NAN, auc_random = NAN;

    Chart chart() const;
};

/// Over the region's pixels that have both a value and a truth. The higher `doubt`, the sooner a pixel is dropped, and
/// NaN goes first. Pixels of equal doubt count as the mean over all their orders.
Sparsification sparsify(const cv::Mat1f& doubt, const Comparison& comparison, const Region& region = {});

/// Of several frames, leaving out those without a curve.
Sparsification mean_sparsification(const std::vector<Sparsification>& frames);

}  // namespace depthlens
