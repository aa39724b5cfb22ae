#include "app/train/example.h"

#include "core/base/stage_cache.h"
#include "core/data/tolerance.h"
#include "core/methods/upsampling/upsampling.h"

namespace depthlens::train {

Example Example::with(Damage new_damage, const DepthMap& new_depth) const {
    Example result = *this;
    result.damage = new_damage;
    result.depth = new_depth;
    return result;
}

cv::Mat1f Example::tolerance() const {
    return cv::max(Tolerance({truth, known, {.kind = depth.encoding.kind}}).at(truth), least_tolerance);
}

cv::Mat1b Example::errors_of(const DepthMap& map) const {
    const cv::Mat1f inverse_depth = map.inverse_depth();
    // A share of the true distance is that share of the map's own inverse depth.
    const cv::Mat1f allowed = depth.encoding.kind == DepthKind::Depth
                                  ? cv::Mat1f(cv::max(Tolerance(map).at(inverse_depth), least_tolerance))
                                  : tolerance();
    return ((cv::abs(inverse_depth - truth) > 1.0001 * allowed) | ~map.valid) & known;
}

FramePtr Example::frame() const {
    const Camera camera = Camera::assume(texture.size());
    Frame frame{{{.texture = std::make_shared<Texture>(texture),
                  .depth = std::make_shared<DepthMap>(depth),
                  .camera = camera,
                  .recorded = {recorded}}}};
    if (!side.empty())
        frame.views.push_back({.texture = std::make_shared<Texture>(side), .camera = camera, .position = position});
    return std::make_shared<Frame>(frame);
}

Observations Example::observations(const EvidenceOptions& options, bool densify) const {
    const FramePtr own = frame();
    const OptionValues no_options;
    StageCache cache;
    MethodInput input{*own, own->first().depth, no_options, cache};
    input.adjacent = [this](int offset) -> std::optional<FrameDepth> {
        const std::vector<FramePtr>& frames = offset < 0 ? earlier : later;
        if (std::abs(offset) > std::ssize(frames)) return std::nullopt;
        return FrameDepth{frames[std::abs(offset) - 1], frames[std::abs(offset) - 1]->first().depth};
    };
    return observe(input, options, {}, [&](const View& view, const DepthPtr& map) {
        return densify ? densified(view, map, {}, cache) : map;
    });
}

DepthMap disparity_map(const cv::Mat1f& pixels) {
    return DepthMap::from_stored(pixels, {.kind = DepthKind::Disparity, .invalid = 0});
}

}  // namespace depthlens::train
