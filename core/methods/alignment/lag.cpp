#include "core/methods/alignment/lag.h"

#include <map>

#include "core/base/parallel.h"
#include "core/methods/alignment/motion_search.h"

namespace depthlens {
namespace {

/// The edges of every frame at one size, to be paired in any way.
class SequenceEdges {
public:
    SequenceEdges(const std::vector<ColourAndDepth>& frames, ValueRange span, cv::Size size, size_t most_steps,
                  const Context& context) {
        std::vector<EdgeLevel> levels(frames.size());
        parallel_blocks(static_cast<int>(frames.size()), 1, context, [&](int i, int) {
            levels[i] = {step_columns(find_depth_steps(*frames[i].depth, span, size, most_steps), size),
                         std::make_shared<EdgeEvidence>(*frames[i].texture, size)};
        });
        for (size_t i = 0; i < frames.size(); ++i)
            by_picture_[frames[i].texture.get()] = by_picture_[frames[i].depth.get()] = levels[i];
    }

    std::vector<EdgeLevel> of(const std::vector<ColourAndDepth>& pairs) const {
        std::vector<EdgeLevel> edges;
        for (const auto& [texture, depth] : pairs)
            edges.push_back({by_picture_.at(depth.get()).steps, by_picture_.at(texture.get()).evidence});
        return edges;
    }

private:
    std::map<const void*, EdgeLevel> by_picture_;
};

}  // namespace

std::vector<ColourAndDepth> pairs_at_lag(std::span<const Excerpt> excerpts, int lag, size_t most) {
    std::vector<ColourAndDepth> all, chosen;
    for (const Excerpt& frames : excerpts) {
        for (int i = std::max(0, -lag); i < std::ssize(frames) - std::max(0, lag); ++i) {
            if (frames[i].texture && frames[i + lag].depth) all.push_back({frames[i].texture, frames[i + lag].depth});
        }
    }
    const size_t count = std::min(most, all.size());
    for (size_t i = 0; i < count; ++i) chosen.push_back(all[(2 * i + 1) * all.size() / (2 * count)]);
    return chosen;
}

double find_lag(std::span<const Excerpt> excerpts, const Context& context) {
    const std::vector<ColourAndDepth> all = pairs_at_lag(excerpts, 0, SIZE_MAX);
    const int reach = std::min(longest_lag, static_cast<int>(excerpts[0].size()) / 2 - 1);
    if (reach < 1 || all.size() < 4) return NAN;
    const ValueRange span = inverse_depth_span(*all[0].depth);
    const std::array<cv::Size, 3> sizes = alignment_sizes(all[0].depth->size());
    const SequenceEdges coarse(all, span, sizes[0], 250, context.part(0, 0.1)),
        fine(all, span, sizes[1], 800, context.part(0.1, 0.4));

    // Each lag gets the motion that suits it best. A camera that turned at one steady speed would leave them all equal.
    std::vector<EdgeFit> starts{{{.inverse_depths = span}}};
    for (int lag = -reach / 3 * 3; lag <= reach; lag += 3) {
        const std::vector<EdgeLevel> edges = coarse.of(pairs_at_lag(excerpts, lag, 4));
        if (edges.empty()) continue;
        for (const EdgeFit& fit : search_motions(edges, span, SearchRange::Wide, 1, {context.stop}))
            starts.push_back(fit);
    }
    std::vector<double> scores(2 * reach + 1);
    std::vector<EdgeFit> fits(scores.size());
    parallel_blocks(static_cast<int>(scores.size()), 1, context.part(0.6, 1), [&](int i, int) {
        const std::vector<ColourAndDepth> pairs = pairs_at_lag(excerpts, i - reach, 16);
        if (pairs.empty()) return;
        for (const EdgeFit& start : starts) {
            const EdgeFit fit = refined(fine.of(pairs), refined(coarse.of(pairs), start, 5).fit, 5).fit;
            const double score = agreement(fine.of(pairs), fit);
            if (score > scores[i]) std::tie(scores[i], fits[i]) = std::pair(score, fit);
        }
    });
    const auto [worst, best] = std::ranges::minmax_element(scores);
    const auto peak = static_cast<int>(best - scores.begin());
    if (*worst > 0.8 * *best || significance(fine.of(pairs_at_lag(excerpts, peak - reach, 16)), fits[peak]) < 5)
        return NAN;
    if (peak == 0 || peak == 2 * reach) return peak - reach;
    const double before = best[-1], after = best[1];
    return peak - reach + 0.5 * (before - after) / (before + after - 2 * *best);
}

}  // namespace depthlens
