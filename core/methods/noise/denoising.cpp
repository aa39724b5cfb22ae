#include "core/methods/noise/denoising.h"

#include <algorithm>

#include "core/base/stage_cache.h"

namespace depthlens {
namespace {

Clip sbnr_clip(const MethodInput& input, size_t view, const SbnrOptions& options, const Context& context) {
    return clip_around(input, view, sbnr_history(options) + options.compared_frames,
                       options.removes_artifacts ? sbnr_foresight : 0, context);
}

SbnrResult sbnr_of(const Clip& clip, const SbnrOptions& options, StageCache& cache, const Context& context) {
    const int first = std::max(0, clip.now - sbnr_history(options)), count = static_cast<int>(clip.pictures.size());
    std::vector<SbnrFrame> frames;
    for (int i = first; i < count; ++i) {
        const int oldest = std::max(0, i - options.compared_frames);
        const auto compared = std::span(clip.pictures).subspan(oldest, i - oldest + 1);
        const StageCache::Key key{
            "sbnr motion", {compared.begin(), compared.end()}, sbnr_option_table().values(options).numbers()};
        frames.push_back(
            *cache.get<SbnrFrame>(key, [&] { return std::make_shared<SbnrFrame>(detect_motion(compared, options)); }));
        context.report(0.6 * (i + 1) / count);
    }
    const int now = clip.now - first;
    return {filter_still_pixels(frames, now, options, context.part(0.6, 1)), frames[now], now};
}

}  // namespace

Clip clip_around(const MethodInput& input, size_t view, int before, int after, const Context& context) {
    const TexturePtr own = input.frame.view(view).texture;
    double read = 0;
    const auto pick = [&](const FrameDepth& other) {
        context.report(++read / (before + after + 1));
        const TexturePtr picture = other.frame->view(view).texture;
        return picture && picture->size() == own->size() ? picture : nullptr;
    };
    auto [pictures, now] = among(input.adjacent, own, before, after, pick);
    return {std::move(pictures), now};
}

SbnrResult sbnr_view(const MethodInput& input, size_t view, const SbnrOptions& options, const Context& context) {
    return sbnr_of(sbnr_clip(input, view, options, context.part(0, 0.5)), options, input.cache, context.part(0.5, 1));
}

TexturePtr denoised_view(const MethodInput& input, size_t view, Denoiser denoiser, const Context& context) {
    TexturePtr own = input.frame.view(view).texture;
    if (!own || denoiser == Denoiser::None) return own;
    // Keyed by the frame's own picture, as its neighbours follow from it, so that later stages see one identity.
    return input.cache.get<Texture>({"denoised view", {own}, {static_cast<double>(denoiser)}}, [&] {
        if (denoiser == Denoiser::Sbnr) return std::make_shared<Texture>(sbnr_view(input, view, {}, context).picture);
        const McnrrOptions options;
        const Clip clip = clip_around(input, view, options.reach, options.reach, context.part(0, 0.4));
        return std::make_shared<Texture>(mcnrr(clip.pictures, clip.now, options, context.part(0.4, 1)).picture);
    });
}

}  // namespace depthlens
