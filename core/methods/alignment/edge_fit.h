#pragma once

#include <memory>
#include <span>

#include "core/methods/alignment/depth_steps.h"
#include "core/methods/alignment/edge_evidence.h"
#include "core/methods/alignment/motion.h"

namespace depthlens {

/// One frame's depth steps and colour edges, at one size.
struct EdgeLevel {
    std::shared_ptr<const StepColumns> steps;
    std::shared_ptr<const EdgeEvidence> evidence;
};

/// The steps that were found at `size`, as the fit reads them.
std::shared_ptr<const StepColumns> step_columns(std::vector<DepthStep> steps, cv::Size size);

/// Frames that are to be served by one motion.
using PooledEdges = std::span<const EdgeLevel>;

/// Of all their steps. It is above 0.
double weight_of(PooledEdges edges);

struct EdgeFit {
    DepthMotion motion;

    /// How far outlines lie outside their colour edges, as a share of the width. It is fitted with the motion, or a
    /// fattened map would pass for a shifted one.
    double fattening = 0;
};

/// Where a fit puts the steps of a picture of one size: DepthMotion::moved, worked out for a loop.
StepPlacement placement_of(const EdgeFit& fit, cv::Size size);

/// The mean evidence under the moved steps.
double agreement(PooledEdges edges, const EdgeFit& fit);

/// The agreement in standard deviations of what the same steps meet at other places, a multiple of 8.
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
