#include "core/methods/alignment/alignment.h"

#include <functional>

#include "core/base/parallel.h"
#include "core/methods/alignment/motion_search.h"

namespace depthlens {
namespace {

constexpr int least_side = 24;          // pixels
constexpr double least_outline = 0.25;  // widths of the picture
// In standard deviations of chance. Six free parameters gain four or five on any ragged outline.
constexpr double least_merit = 5.5, least_gain = 6.5;
constexpr double beyond_doubt = 14, close_agreement = 0.5, clean_agreement = 0.7;

using EdgePyramid = std::vector<std::vector<EdgeLevel>>;

EdgePyramid pyramid_of(std::span<const ColourAndDepth> pairs, ValueRange span, const Context& context) {
    constexpr std::array<size_t, 3> most_steps{900, 2500, 7000};
    const std::array<cv::Size, 3> sizes = alignment_sizes(pairs[0].depth->size());
    EdgePyramid pyramid(sizes.size(), std::vector<EdgeLevel>(pairs.size()));
    parallel_blocks(static_cast<int>(2 * sizes.size() * pairs.size()), 1, context, [&](int job, int) {
        const size_t pair = job / 2 / sizes.size(), level = sizes.size() - 1 - job / 2 % sizes.size();
        EdgeLevel& edges = pyramid[level][pair];
        if (job % 2 == 0) edges.evidence = std::make_shared<EdgeEvidence>(*pairs[pair].texture, sizes[level]);
        // Several frames share the steps, but have twice as many in all.
        if (job % 2 == 1)
            edges.steps = step_columns(
                find_depth_steps(*pairs[pair].depth, span, sizes[level], most_steps[level] * 2 / (pairs.size() + 1)),
                sizes[level]);
    });
    return pyramid;
}

struct Trial {
    EdgeFit fit;
    double deviation = 0, agreement = 0, significance = 0;

    /// The farther a motion is from none, the more others there were to choose from, and the better it must fit.
    double merit() const {
        const DepthMotion& motion = fit.motion;
        const double length = cv::norm(motion.shift) +
                              (std::abs(motion.scale - 1) + std::abs(motion.turn) + cv::norm(motion.parallax)) / 3;
        return significance - 3 * length / (length + 0.01);
    }
    bool operator<(const Trial& other) const { return merit() < other.merit(); }
};

/// Refines the fits from `first_level` on, and keeps fewer at each.
Trial best_of(const std::vector<EdgeFit>& fits, const EdgePyramid& pyramid, size_t first_level,
              const Context& context) {
    std::vector<Trial> trials;
    for (const EdgeFit& fit : fits) trials.push_back({fit});
    for (size_t level = first_level; level < pyramid.size(); ++level) {
        const PooledEdges edges = pyramid[level];
        parallel_blocks(static_cast<int>(trials.size()), 1, context, [&](int i, int) {
            const EdgeFit start =
                level == first_level ? with_best_fattening(edges, trials[i].fit, level == 0 ? 3 : 8) : trials[i].fit;
            const auto [fit, deviation] = refined(edges, start, 10);
            // On the small pictures it only ranks the trials, for which a rough figure will do.
            const bool is_finest = level + 1 == pyramid.size();
            trials[i] = {fit, deviation, agreement(edges, fit),
                         is_finest ? significance(edges, fit) : significance(edges, fit, 48)};
        });
        std::ranges::stable_sort(trials, [](const Trial& a, const Trial& b) { return b < a; });
        trials.resize(std::min<size_t>(trials.size(), level == 0 ? 8 : 2));
    }
    return trials.empty() ? Trial() : trials.front();
}

/// The centre of the outlines, if they run round it, so that a turn would not move them.
std::optional<cv::Point2d> centre_if_round(PooledEdges edges) {
    constexpr double least_crossing = 0.4;  // outlines of every direction have 0.64
    cv::Point2d centre;
    double across = 0, moved = 0;
    for (const auto& [steps, evidence] : edges) {
        for (size_t i = 0; i < steps->x.size(); ++i) centre += cv::Point2d(steps->x[i], steps->y[i]) * steps->weight[i];
    }
    centre /= weight_of(edges);
    for (const auto& [steps, evidence] : edges) {
        for (size_t i = 0; i < steps->x.size(); ++i) {
            const cv::Point2d arm = cv::Point2d(steps->x[i], steps->y[i]) - centre;
            across += steps->weight[i] * std::abs(arm.cross({steps->normal_x[i], steps->normal_y[i]}));
            moved += steps->weight[i] * cv::norm(arm);
        }
    }
    return across < least_crossing * moved ? std::optional(centre) : std::nullopt;
}

bool is_too_small(const DepthMap& depth) {
    return std::min(depth.size().width, depth.size().height) < least_side;
}

/// Exactly half, where that is nearly the same, spares a resampling.
cv::Size finest_size(cv::Size picture) {
    const cv::Size size = at_most(picture, 520'000), half = picture / 2;
    return std::abs(size.width - half.width) < size.width / 20 ? half : size;
}

/// `improve` gets the best trial from no motion, and may find a better one.
Alignment alignment_of(const DepthMap& depth, ValueRange span, const EdgePyramid& pyramid, const Context& context,
                       const std::function<Trial(Trial)>& improve) {
    Alignment alignment{.motion = {.inverse_depths = span}};
    const PooledEdges finest = pyramid.back();
    alignment.evidence = finest[0].evidence;
    const PooledEdges middle = pyramid[pyramid.size() / 2];
    alignment.outline_length = weight_of(middle) / middle[0].evidence->size().width;
    if (alignment.outline_length < least_outline || finest[0].evidence->edge_share() < 0.002) return alignment;

    const EdgeFit unmoved{alignment.motion};
    const EdgeFit in_place = with_best_fattening(finest, unmoved, 8);
    alignment.agreement_before = agreement(finest, in_place);
    alignment.significance_before = significance(finest, in_place);
    Trial best = best_of({unmoved}, pyramid, 0, {context.stop});
    // Depth that lies well needs no coarse step, which could only lead it astray.
    if (pyramid.size() > 1) best = std::max(best, best_of({unmoved}, pyramid, pyramid.size() - 1, {context.stop}));
    best = improve(best);
    alignment.significance = best.significance;
    alignment.outcome = best.merit() >= least_merit ? Alignment::Outcome::Found : Alignment::Outcome::NoMatch;
    if (alignment.outcome != Alignment::Outcome::Found) return alignment;
    // A round outline's raggedness would pick a turn, and its one radius has to settle both scale and fattening.
    if (const std::optional<cv::Point2d> centre = centre_if_round(finest)) {
        DepthMotion& motion = best.fit.motion;
        const cv::Size size = finest[0].evidence->size();
        const cv::Point2d target = motion.moved(*centre, 0, size);
        motion.turn = 0;
        motion.shift += (target - motion.moved(*centre, 0, size)) / size.width;
        best.deviation *= 2;
    }
    const double offset = best.fit.motion.mean_length(depth), width = depth.size().width;
    // Ragged outlines miss their colour edges by more than the fit looks, so its own scatter says too little of them.
    alignment.uncertainty = best.deviation * width * std::max(1.0, clean_agreement / best.agreement);

    if (offset > std::max(0.5, 3 * alignment.uncertainty) &&
        best.significance * (1 - alignment.agreement_before / best.agreement) >= least_gain) {
        alignment.motion = best.fit.motion;
        alignment.offset = offset;
        alignment.fattening = best.fit.fattening * width;
        return alignment;
    }
    alignment.uncertainty = std::max(alignment.uncertainty, offset / 2);
    if (alignment.significance_before >= least_merit - 1)
        alignment.fattening = (offset < 1 ? best.fit : in_place).fattening * width;
    return alignment;
}

}  // namespace

std::array<cv::Size, 3> alignment_sizes(cv::Size picture) {
    return {at_most(picture, 32'000), at_most(picture, 128'000), finest_size(picture)};
}

Alignment find_alignment(std::span<const ColourAndDepth> pairs, const Context& context, SearchRange widest) {
    const DepthMap& depth = *pairs[0].depth;
    const ValueRange span = inverse_depth_span(depth);
    if (is_too_small(depth)) return {.motion = {.inverse_depths = span}};
    const EdgePyramid pyramid = pyramid_of(pairs, span, context.part(0, 0.3));
    return alignment_of(depth, span, pyramid, context, [&](Trial best) {
        for (const SearchRange range : {SearchRange::Near, SearchRange::Wide}) {
            if (range > widest || (best.significance > beyond_doubt && best.agreement > close_agreement)) break;
            const Context part = range == SearchRange::Near ? context.part(0.3, 0.45) : context.part(0.45, 1);
            best = std::max(best,
                            best_of(search_motions(pyramid[0], span, range, range == SearchRange::Near ? 6 : 24, part),
                                    pyramid, 0, {context.stop}));
        }
        return best;
    });
}

Alignment follow_alignment(const DepthMap& depth, ValueRange span, const FrameEdges& edges, const DepthMotion& lead,
                           const Context& context) {
    if (is_too_small(depth)) return {.motion = {.inverse_depths = span}};
    const cv::Size size = edges.evidence->size();
    std::vector<DepthStep> steps = thinned(edges.steps, 1200);
    for (DepthStep& step : steps) {
        step.place = resized_place(step.place, edges.size, size);
        step.weight *= static_cast<float>(size.width) / static_cast<float>(edges.size.width);
    }
    const EdgePyramid pyramid{{{step_columns(std::move(steps), size), edges.evidence}}};
    return alignment_of(depth, span, pyramid, context, [&](const Trial& best) {
        return lead.is_identity() ? best : std::max(best, best_of({{lead}}, pyramid, 0, {context.stop}));
    });
}

}  // namespace depthlens
