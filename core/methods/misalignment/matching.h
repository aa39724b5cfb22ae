#pragma once

#include <memory>

#include "core/base/context.h"
#include "core/methods/misalignment/bpr_options.h"
#include "core/methods/misalignment/search_window.h"
#include "core/methods/misalignment/similarity.h"

namespace depthlens {

/// Edges with the index that searches them.
struct IndexedEdges {
    explicit IndexedEdges(EdgeSet found) : edges(std::move(found)), index(edges) {}
    IndexedEdges(const IndexedEdges&) = delete;
    IndexedEdges& operator=(const IndexedEdges&) = delete;

    EdgeSet edges;
    EdgeIndex index;
};

using EdgesPtr = std::shared_ptr<const IndexedEdges>;

struct Match {
    Piece source;
    Piece target;
    Similarity similarity;
};

/// One round of edge-segment-based matching (section III-D), with all that it worked from.
struct MatchStep {
    EdgesPtr sources;
    EdgesPtr targets;
    std::vector<Piece> segments;  ///< of the source edges
    std::vector<Match> matches;   ///< each segment's best candidate, where that exceeds Ts

    /// Every piece of target edge in a segment's search window, best first.
    std::vector<Match> candidates(const Piece& segment, const BprOptions& options) const;
};

MatchStep match_edges(EdgesPtr sources, EdgesPtr targets, const BprOptions& options, const Context& context = {});

/// Section III-E: matches the texture edges of the coarse solution back to its depth edges.
MatchStep remove_redundancy(const MatchStep& coarse, const BprOptions& options, const Context& context = {});

}  // namespace depthlens
