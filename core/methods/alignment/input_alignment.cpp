#include "core/methods/alignment/input_alignment.h"

#include "core/base/stage_cache.h"
#include "core/methods/alignment/lag.h"

namespace depthlens {
namespace {

/// All of a short sequence, and of a long one two stretches, a quarter of the way from either end.
std::vector<Excerpt> excerpts_of(const MethodInput& input, const Context& context) {
    constexpr int stretch = 2 * longest_lag + 2;
    const int count = input.frame_count, length = count <= 2 * stretch ? count : stretch;
    std::vector<int> starts{0};
    if (length < count) starts = {count / 4 - stretch / 2, 3 * count / 4 - stretch / 2};
    std::vector<Excerpt> excerpts;
    for (const int start : starts) {
        Excerpt& frames = excerpts.emplace_back(length);
        for (int i = 0; i < length; ++i) {
            context.report((static_cast<double>(excerpts.size() - 1) + 1.0 * i / length) /
                           static_cast<double>(starts.size()));
            const std::optional<FrameDepth> other = input.neighbour(start + i - input.index);
            if (other && other->depth && other->frame->first().texture && other->depth->size() == input.depth->size())
                frames[i] = {other->frame->first().texture, other->depth};
        }
    }
    return excerpts;
}

}  // namespace

std::shared_ptr<const Alignment> frame_alignment(const MethodInput& input, const Context& context) {
    const ColourAndDepth pair{input.frame.first().texture, input.depth};
    return input.cache.get<Alignment>({"alignment", {pair.texture, pair.depth}, {}}, [&] {
        return std::make_shared<Alignment>(find_alignment({&pair, 1}, context));
    });
}

std::shared_ptr<const SequenceAlignment> sequence_alignment(const MethodInput& input, const Context& context) {
    if (input.frame_count < 2 || !input.provenance.source) return nullptr;
    return input.cache.get<SequenceAlignment>(
        {"sequence alignment", {input.provenance.source}, input.provenance.settings, true}, [&] {
            const std::vector<Excerpt> excerpts = excerpts_of(input, context.part(0, 0.4));
            const double lag = find_lag(excerpts, context.part(0.4, 0.7));
            std::vector<ColourAndDepth> pairs = pairs_at_lag(excerpts, std::isnan(lag) ? 0 : cvRound(lag), 6);
            if (pairs.empty()) pairs = {{input.frame.first().texture, input.depth}};
            Alignment pooled = find_alignment(pairs, context.part(0.7, 1));
            pooled.evidence.reset();  // what lasts in the cache must be small
            return std::make_shared<SequenceAlignment>(SequenceAlignment{pooled, lag});
        });
}

std::string why_not_found(const Alignment& alignment) {
    return alignment.outcome == Alignment::Outcome::TooFewEdges
               ? "There are too few edges to tell whether the depth lies on the colour."
               : "No shift, scale or turn lays the depth's edges clearly on the colour's.";
}

std::vector<Arrow> arrows_of(const DepthMotion& motion, const DepthMap& depth) {
    std::vector<Arrow> arrows;
    const int spacing = std::max(8, std::max(depth.size().width, depth.size().height) / 14);
    for (int y = spacing / 2; y < depth.size().height; y += spacing) {
        for (int x = spacing / 2; x < depth.size().width; x += spacing) {
            const cv::Point pixel(x, y);
            if (depth.valid(pixel))
                arrows.push_back({pixel, motion.moved(pixel, depth.inverse_depth_at(pixel), depth.size())});
        }
    }
    return arrows;
}

}  // namespace depthlens
