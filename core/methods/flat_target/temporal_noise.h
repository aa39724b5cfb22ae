#pragma once

#include <cmath>
#include <vector>

#include "core/methods/flat_target/plane_fit.h"

namespace depthlens {

/// How much each pixel of a target varies from frame to frame.
class TemporalNoise {
public:
    /// Outliers of the frame's own plane do not count.
    void add(const cv::Mat1f& z, const PlaneFit& fit);

    int frames() const { return frames_; }

    /// Each pixel's standard deviation; NaN where fewer than two frames have it.
    cv::Mat1f deviations() const;

    /// The root of the pixels' variances, each weighted by its degrees of freedom.
    double pooled() const;

private:
    int frames_ = 0;
    cv::Mat1d counts_, means_, squares_;  ///< Welford's
};

}  // namespace depthlens
