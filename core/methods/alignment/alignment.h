#pragma once

#include <array>

#include "core/methods/alignment/depth_steps.h"
#include "core/methods/alignment/edge_evidence.h"
#include "core/methods/alignment/motion_search.h"

namespace depthlens {

/// A texture and the depth that is to lie on it, of one size.
struct ColourAndDepth {
    TexturePtr texture;
    DepthPtr depth;
};

struct Alignment {
    enum class Outcome {
        Found,  ///< the motion may be none
        TooFewEdges,
        NoMatch,  ///< there are edges, but no motion lays them on one another
    };

    Outcome outcome = Outcome::TooFewEdges;

    /// Unless it is found, and stands out from its uncertainty, it is none: registered depth is left be.
    DepthMotion motion;
    double offset = 0;         ///< pixels: the mean length of that move
    double uncertainty = NAN;  ///< pixels: its standard error
    double fattening = 0;      ///< pixels

    /// The mean edge evidence under the depth's steps as they lie, with their best fattening. 0 is chance.
    double agreement_before = 0;

    /// That evidence before and after the move, in standard deviations of chance.
    double significance_before = 0, significance = 0;
    double outline_length = 0;  ///< the weighted length of the steps, in widths of the picture

    std::shared_ptr<const EdgeEvidence> evidence;  ///< of the first pair, at the largest size that was compared
};

/// Finds the one motion that lays each pair's depth steps on its colour edges. There is at least one pair.
Alignment find_alignment(std::span<const ColourAndDepth> pairs, const Context& context = {},
                         SearchRange widest = SearchRange::Wide);

/// A frame's depth steps, as found at `size`, and its colour edges on a smaller picture.
struct FrameEdges {
    std::span<const DepthStep> steps;
    cv::Size size;
    std::shared_ptr<const EdgeEvidence> evidence;
};

/// The same in a fraction of the time, for a frame of a playing sequence. It looks only near no motion and near `lead`.
Alignment follow_alignment(const DepthMap& depth, ValueRange span, const FrameEdges& edges, const DepthMotion& lead,
                           const Context& context = {});

/// The sizes at which edges are compared, the smallest first.
std::array<cv::Size, 3> alignment_sizes(cv::Size picture);

}  // namespace depthlens
