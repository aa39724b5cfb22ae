#pragma once

#include <algorithm>
#include <memory>
#include <span>

#include "core/methods/alignment/depth_steps.h"
#include "core/methods/alignment/edge_evidence.h"
#include "core/methods/alignment/motion.h"

namespace depthlens {

/// One frame's depth steps and colour edges, at one size.
struct EdgeLevel {
    std::shared_ptr<const std::vector<DepthStep>> steps;
    std::shared_ptr<const EdgeEvidence> evidence;
};

/// Frames that are to be served by one motion.
using PooledEdges = std::span<const EdgeLevel>;

struct EdgeFit {
    DepthMotion motion;

    /// How far outlines lie outside their colour edges, as a share of the width. It is fitted with the motion, or a
    /// fattened map would pass for a shifted one.
    double fattening = 0;
};

/// Where a fit puts the steps of a picture of one size: DepthMotion::moved, worked out for a loop.
class StepPlacer {
public:
    StepPlacer(const EdgeFit& fit, cv::Size size);

    /// As DepthMotion::proximity.
    float proximity(const DepthStep& step) const {
        return std::clamp((step.inverse_depth - middle_) * per_span_, -1.F, 2.5F);
    }

    cv::Point2f operator()(const DepthStep& step) const {
        const cv::Point2f turned(-step.place.y, step.place.x);
        return origin_ + scale_ * step.place + turn_ * turned + proximity(step) * parallax_ - fattening_ * step.normal;
    }

private:
    cv::Point2f origin_, parallax_;
    float scale_, turn_, fattening_, middle_, per_span_;
};

/// The mean evidence under the moved steps.
double agreement(PooledEdges edges, const EdgeFit& fit);

/// The agreement in standard deviations of what the same steps meet at other places.
double significance(PooledEdges edges, const EdgeFit& fit, int places = 120);

/// With the fattening that agrees best, up to `reach` pixels either way.
EdgeFit with_best_fattening(PooledEdges edges, EdgeFit fit, double reach);

struct RefinedFit {
    EdgeFit fit;
    double deviation = 0;  ///< the standard error of a typical pixel's move, as a share of the width
};

/// Moves each step to the best edge within two pixels, fits the motion to those moves, and repeats.
RefinedFit refined(PooledEdges edges, EdgeFit fit, int rounds);

}  // namespace depthlens
