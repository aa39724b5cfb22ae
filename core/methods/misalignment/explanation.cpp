#include "core/methods/misalignment/explanation.h"

#include <algorithm>

namespace depthlens {
namespace {

Piece coarse_segment_at(const MatchStep& coarse, cv::Point pixel) {
    const auto passes_through = [&](const Match& match) {
        for (int i = 0; i < match.source.count; ++i) {
            if (coarse.sources->edges.point(match.source, i).pixel == pixel) return true;
        }
        return false;
    };
    const auto found = std::ranges::find_if(coarse.matches, passes_through);
    CV_Assert(found != coarse.matches.end());  // the second step's depth edges all come from first-step matches
    return found->source;
}

}  // namespace

PairExplanation explain_pair(const Misalignment& misalignment, int pair_index, MatchingStep which) {
    const EdgePair& pair = misalignment.pairs.at(pair_index);
    const MatchStep& step = which == MatchingStep::Coarse ? misalignment.coarse : misalignment.fine;
    const cv::Point middle = misalignment.fine.targets->edges.point(pair.depth_span, pair.depth_span.count / 2).pixel;
    const Piece segment = which == MatchingStep::Coarse ? coarse_segment_at(step, middle) : pair.match.source;

    const SearchWindow window(step.sources->edges, segment, misalignment.options.window);
    const cv::Rect bounds = window.bounds();
    PairExplanation explanation{which,   step.sources, step.targets,
                                segment, {},           step.candidates(segment, misalignment.options)};
    for (int y = bounds.y; y <= bounds.br().y; ++y) {
        for (int x = bounds.x; x <= bounds.br().x; ++x) {
            const bool inside = window.contains({x, y});
            const cv::Point2f corner = cv::Point2f(cv::Point(x, y)) - cv::Point2f(0.5F, 0.5F);
            if (inside != window.contains({x - 1, y}))
                explanation.window_outline.emplace_back(corner, corner + cv::Point2f(0, 1));
            if (inside != window.contains({x, y - 1}))
                explanation.window_outline.emplace_back(corner, corner + cv::Point2f(1, 0));
        }
    }
    return explanation;
}

}  // namespace depthlens
