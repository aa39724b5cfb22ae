#pragma once

#include "core/data/detection.h"
#include "core/methods/misalignment/matching.h"

namespace depthlens {

/// A texture segment and the depth edge that belongs with it.
struct EdgePair {
    Match match;           ///< of the second step: the source is texture, the target depth
    Piece depth_span;      ///< the part of the target that faces the source
    float mean_width = 0;  ///< pixels between the two
    int bad_pixels = 0;    ///< those that no earlier pair has claimed
};

/// Every stage of the scheme's result.
struct Misalignment {
    BprOptions options;
    MatchStep coarse;  ///< from all depth edges to all texture edges
    MatchStep fine;    ///< back from the matched texture edges to the matched depth edges
    std::vector<EdgePair> pairs;
    cv::Mat1b bad;  ///< 255 for a bad pixel; a missing pixel is never bad

    const EdgeSet& depth_edges() const { return coarse.sources->edges; }
    const EdgeSet& texture_edges() const { return coarse.targets->edges; }
    Chain texture_side(const EdgePair& pair) const { return fine.sources->edges.points(pair.match.source); }
    Chain depth_side(const EdgePair& pair) const { return fine.targets->edges.points(pair.depth_span); }

    /// The middle of a pair's texture segment, which no other pair shares.
    cv::Point2f middle_of(int pair) const;

    /// The indices of at most `count` pairs with bad pixels, those with most first.
    std::vector<int> worst_pairs(int count) const;

    /// The index of the pair that passes nearest to a place, within `reach` pixels; or -1.
    int pair_near(cv::Point2f place, float reach) const;
};

/// Two-step matching and bad pixels, from edges that have been found already.
Misalignment find_misalignment(EdgesPtr texture_edges, EdgesPtr depth_edges, const cv::Mat1b& valid,
                               const BprOptions& options, const Context& context = {});

/// The whole scheme of Xiang, Yu and Chen (2016).
Misalignment find_misalignment(const Texture& texture, const DepthMap& depth, const BprOptions& options = {},
                               const Context& context = {});

/// Eq. 11 to 13.
/// An empty region has no rate, and neither has a map without a `valid` pixel: it is NaN, as 0 would be perfect.
BadPointRate bad_point_rate(const cv::Mat1b& bad, const cv::Mat1b& boundary_region, const cv::Mat1b& valid);

}  // namespace depthlens
