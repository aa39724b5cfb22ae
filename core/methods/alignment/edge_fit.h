#pragma once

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

    cv::Point2f place_of(const DepthStep& step, cv::Size size) const;
};

/// The mean evidence under the moved steps.
double agreement(PooledEdges edges, const EdgeFit& fit);

/// The agreement in standard deviations of what the same steps meet at other places.
double significance(PooledEdges edges, const EdgeFit& fit);

/// With the fattening that agrees best, up to `reach` pixels either way.
EdgeFit with_best_fattening(PooledEdges edges, EdgeFit fit, double reach);

struct RefinedFit {
    EdgeFit fit;
    double deviation = 0;  ///< the standard error of a typical pixel's move, as a share of the width
};

/// Moves each step to the best edge within two pixels, fits the motion to those moves, and repeats.
RefinedFit refined(PooledEdges edges, EdgeFit fit, int rounds);

}  // namespace depthlens
