#include "core/methods/misalignment/matching.h"

#include <algorithm>

#include "core/base/parallel.h"
#include "core/methods/misalignment/segments.h"

namespace depthlens {

std::vector<Match> MatchStep::candidates(const Piece& segment, const BprOptions& options) const {
    const EdgeShape shape = shape_of(sources->edges, segment);
    std::vector<Match> found;
    for (const Piece& piece : targets->index.pieces_in(SearchWindow(sources->edges, segment, options.window))) {
        if (piece.count < options.min_length) continue;
        const Match match{segment, piece, similarity_of(shape, shape_of(targets->edges, piece), options.alpha)};
        const auto is_worse = [&](const Match& other) {
            return other.similarity.overall() < match.similarity.overall();
        };
        found.insert(std::ranges::find_if(found, is_worse), match);
    }
    return found;
}

MatchStep match_edges(EdgesPtr sources, EdgesPtr targets, const BprOptions& options, const Context& context) {
    MatchStep step{std::move(sources), std::move(targets)};
    step.segments = segment_edges(step.sources->edges, options.min_length, options.max_length);
    std::vector<Match> best(step.segments.size());
    parallel_blocks(static_cast<int>(best.size()), 128, context, [&](int begin, int end) {
        for (int i = begin; i < end; ++i) {
            const std::vector<Match> candidates = step.candidates(step.segments[i], options);
            if (!candidates.empty()) best[i] = candidates.front();  // eq. 10
        }
    });
    std::erase_if(best, [&](const Match& match) { return match.similarity.overall() <= options.threshold; });
    step.matches = std::move(best);
    return step;
}

MatchStep remove_redundancy(const MatchStep& coarse, const BprOptions& options, const Context& context) {
    std::vector<Piece> depth_pieces, texture_pieces;
    for (const Match& match : coarse.matches) {
        depth_pieces.push_back(match.source);
        texture_pieces.push_back(match.target);
    }
    return match_edges(std::make_shared<IndexedEdges>(coarse.targets->edges.subset(texture_pieces)),
                       std::make_shared<IndexedEdges>(coarse.sources->edges.subset(depth_pieces)), options, context);
}

}  // namespace depthlens
