#include "core/methods/synthesis/synthesis.h"

#include <opencv2/imgproc.hpp>

#include "core/base/mask_scan.h"
#include "core/base/parallel.h"
#include "core/methods/synthesis/hole_filling.h"
#include "core/methods/synthesis/synthesis_kernels.h"

namespace depthlens {
namespace {

DisparityView warped(const SynthesisSource& source, int grow, const Context& context) {
    return warp(warp_source(source.picture, source.disparity, source.change.edge_step(), grow), source.change, context);
}

/// Low beside a hole, where a view's pixels still carry some of the foreground's colour.
cv::Mat1b reliability(const DisparityView& view) {
    cv::Mat1b seen;
    cv::compare(view.disparity, view.disparity, seen, cv::CMP_EQ);
    cv::erode(seen, seen, cv::Mat1b::ones(3, 3));
    cv::blur(seen, seen, {3, 3});
    return seen;
}

/// Where both views show one surface they are mixed. Otherwise measured beats guessed, and near beats far.
void merge_into(DisparityView& view, const DisparityView& second, float second_share, float tolerance,
                const Context& context) {
    const cv::Mat1b own_trust = reliability(view), second_trust = reliability(second);
    parallel_blocks(view.picture.rows, 32, context, [&](int begin, int end) {
        for (int y = begin; y < end; ++y) {
            for (int x = 0; x < view.picture.cols; ++x) {
                const float own = view.disparity(y, x), other = second.disparity(y, x);
                if (std::isnan(other)) continue;
                const float weight = second_share * static_cast<float>(second_trust(y, x) + 8);
                float share = weight / (weight + (1 - second_share) * static_cast<float>(own_trust(y, x) + 8));
                if (std::isnan(own))
                    share = 1;
                else if (view.guessed(y, x) != second.guessed(y, x))
                    share = view.guessed(y, x) ? 1 : 0;
                else if (std::abs(other - own) > tolerance)
                    share = other > own ? 1 : 0;
                view.picture(y, x) =
                    cv::Vec3f(view.picture(y, x)) * (1 - share) + cv::Vec3f(second.picture(y, x)) * share;
                if (share <= 0.5F) continue;
                view.disparity(y, x) = other;
                view.guessed(y, x) = second.guessed(y, x);
            }
        }
    });
}

/// A camera's pixel on an outline sees both surfaces, but the z-buffer gives it one.
void soften(DisparityView& view, float edge_step, const Context& context) {
    const int width = view.picture.cols, height = view.picture.rows;
    std::vector<std::vector<std::pair<int, cv::Vec3b>>> changes(height);
    const auto at = [&](int y, int x) { return cv::Vec3f(view.picture(y, x)); };
    parallel_blocks(height, 32, context, [&](int begin, int end) {
        std::vector<uchar> marks(width);
        for (int y = begin; y < end; ++y) {
            const int up = std::max(y - 1, 0), down = std::min(y + 1, height - 1);
            mark_outline(view.disparity[up], view.disparity[y], view.disparity[down], width, edge_step, marks.data());
            for_each_set(marks.data(), 0, width, [&](int x) {
                changes[y].emplace_back(
                    x, (at(y, x - 1) + at(y, x + 1)) * 0.25F + (at(up, x) + at(down, x)) * 0.1F + at(y, x) * 0.3F);
            });
        }
    });
    for (int y = 0; y < height; ++y) {
        for (const auto& [x, colour] : changes[y]) view.picture(y, x) = colour;
    }
}

}  // namespace

SynthesizedView synthesize(const SynthesisSource& first, const std::optional<SynthesisSource>& second,
                           const SynthesisOptions& options, const Context& context) {
    DisparityView view = warped(first, options.grow, context.part(0, 0.3));
    float edge_step = first.change.edge_step();
    if (second) {
        // The nearer camera counts for more; past either, the other only fills holes.
        const double from_first = first.change.baselines, between = from_first - second->change.baselines;
        const double share = between == 0 ? 0.5 : std::clamp(from_first / between, 1e-4, 1 - 1e-4);
        edge_step = std::max(edge_step, second->change.edge_step());
        merge_into(view, warped(*second, options.grow, context.part(0.3, 0.6)), static_cast<float>(share),
                   4 * edge_step, context.part(0.6, 0.7));
    }
    cv::Mat1b holes = fill_view_holes(view, options.filling, edge_step, context.part(0.7, 0.9));
    holes |= view.guessed;
    if (options.soften) soften(view, edge_step, context.part(0.9, 1));
    if (options.filling == HoleFilling::None) view.picture.setTo(0, holes);
    return {view.picture, view.disparity, holes, view.guessed};
}

bool uses_second_view(const Frame& frame, const ViewRig& rig, const SynthesisOptions& options) {
    if (!frame.view(1).depth || !rig.second_position() || options.second_view == SecondView::Ignored) return false;
    return options.second_view == SecondView::Used || !rig.is_at_second();
}

SynthesizedView synthesize_frame(const Frame& frame, const DepthMap& depth, const ViewRig& rig,
                                 const SynthesisOptions& options, const Context& context) {
    std::optional<SynthesisSource> second;
    if (uses_second_view(frame, rig, options))
        second = {*frame.view(1).texture, rig.second_disparity_of(*frame.view(1).depth), rig.from_second()};
    return synthesize({*frame.first().texture, rig.disparity_of(depth), rig.from_first()}, second, options, context);
}

Texture anaglyph(const Texture& left, const Texture& right) {
    cv::Mat1b luma;
    cv::cvtColor(left, luma, cv::COLOR_BGR2GRAY);
    Texture result = right.clone();
    cv::insertChannel(luma, result, 2);
    return result;
}

}  // namespace depthlens
