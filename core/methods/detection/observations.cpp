#include "core/methods/detection/observations.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/stage_cache.h"

namespace depthlens {
namespace {

void add_frames(const MethodInput& input, const DepthPtr& depth, int reach, const DepthPreparation& prepare,
                Observations& seen, const Context& context) {
    const auto pick = [&](const FrameDepth& other) -> std::shared_ptr<FrameDepth> {
        const View& view = other.frame->first();
        if (!view.texture || !other.depth || other.depth->size() != depth->size() ||
            other.depth->encoding.kind != depth->encoding.kind)
            return nullptr;
        return std::make_shared<FrameDepth>(
            FrameDepth{other.frame, prepare ? prepare(view, other.depth) : other.depth});
    };
    const FramePtr own(FramePtr(), &input.frame);  // it owns nothing
    const auto [picked, now] =
        among(input.adjacent, std::make_shared<FrameDepth>(FrameDepth{own, depth}), reach, reach, pick);
    if (picked.size() < 2) return;
    std::vector<FrameDepth> clip;
    for (const auto& frame : picked) clip.push_back(*frame);
    const std::vector<WarpedFrame> warped = warp_frames(clip, now, input.cache, context.part(0, 0.8));
    // Unrelated pictures in one folder are no video.
    std::vector<WarpedFrame> related;
    std::ranges::copy_if(warped, std::back_inserter(related),
                         [&](const WarpedFrame& frame) { return frame.shows_the_scene_of(*depth); });
    if (related.empty()) {
        seen.remarks.emplace_back(
            "The neighbouring frames are not used, as too little of them shows the same things at the same depth.");
        return;
    }
    seen.frames = std::make_shared<FrameConsensus>(consensus_of(*depth, related, context.part(0.8, 1)));
    seen.used.frames = static_cast<int>(related.size());
    seen.used.poses = std::ranges::any_of(related, &WarpedFrame::by_poses);
}

void add_second_view(const MethodInput& input, Observations& seen, const Context& context) {
    StageCache::Key key{"second view"};
    for (const View& view : input.frame.views) {
        key.inputs.push_back(view.texture);
        key.options.push_back(view.position);
    }
    try {
        const auto second =
            input.cache.get<SecondView>(key, [&] { return std::make_shared<SecondView>(input, context); });
        const std::optional<SecondView::Relation> relation = second->relation_to(seen.depth);
        if (!relation) {
            seen.remarks.emplace_back(
                "The second view is not used, as it hardly agrees with the depth at any scale. Check that it is "
                "rectified or calibrated, and on which side it stands (--other-position).");
            return;
        }
        if (relation->overrules_stated) {
            seen.remarks.emplace_back(
                "The second view agrees with the depth only after a fit of scale and shift. Check the depth's unit and "
                "the baseline.");
        }
        seen.second_view = second;
        seen.relation = *relation;
        seen.used.second_view = true;
    } catch (const InputError& error) {
        seen.remarks.push_back(fmt::format("The second view is not used: {}.", error.what()));
    }
}

}  // namespace

Observations observe(const MethodInput& input, const EvidenceOptions& options, const Context& context,
                     const DepthPreparation& prepare) {
    const View& view = input.frame.first();
    const DepthPtr depth = prepare ? prepare(view, input.depth) : input.depth;
    Observations seen{*view.texture, *depth};
    // It speaks of the numbers that the sensor gave, and not of another map's.
    if (options.sensor_confidence && input.depth == view.depth) seen.sensor_confidence = view.sensor_confidence;
    seen.used.sensor_confidence = !seen.sensor_confidence.empty();
    if (options.neighbours > 0) add_frames(input, depth, options.neighbours, prepare, seen, context.part(0, 0.4));
    if (options.second_view && input.frame.view(1).texture) add_second_view(input, seen, context.part(0.4, 1));
    return seen;
}

}  // namespace depthlens
