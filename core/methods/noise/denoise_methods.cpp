#include "core/methods/noise/methods.h"

#include "core/methods/noise/denoising.h"
#include "core/methods/noise/noise_level.h"

namespace depthlens {
namespace {

constexpr CommandInfo denoise_command{"denoise", "Remove sensor noise from a colour sequence.",
                                      "The denoised pictures.", true};

LayerContent map_of(ScalarMap map) {
    return {.map = std::make_shared<ScalarMap>(std::move(map))};
}

/// What both denoisers give.
MethodResult denoised(const Texture& original, const Texture& picture, const MapPtr& motion, double sigma) {
    const cv::Mat1f noise = removed_noise(original, picture);
    return {
        .content = LayerContent{.picture = std::make_shared<Texture>(picture)},
        .stages = {{"motion", "Motion", {.map = motion}},
                   {"noise", "Removed noise",
                    map_of({noise, MapStyle::Signed, "levels", ValueRange{-3 * sigma, 3 * sigma}})}},
        .figures = {{"sigma", "Sigma", "The noise in one colour channel, in grey levels, as given or measured.", sigma},
                    {"removed", "Removed", "The root mean square of the change in brightness, in grey levels.",
                     cv::norm(noise) / std::sqrt(static_cast<double>(noise.total()))}}};
}

MethodResult run_sbnr(const MethodInput& input, const OptionValues& options, const Context& context) {
    const SbnrResult found = sbnr_view(input, 0, sbnr_option_table().read(options), context);
    const cv::Mat1b& moving = found.detected.moving;
    MethodResult result =
        denoised(*input.frame.first().texture, found.picture, ScalarMap::from_mask(moving), found.detected.sigma);
    result.figures.push_back({"moving", "Moving, %", "The share of the pixels that move, and so keep their noise.",
                              found.earlier_frames > 0 ? 100 * cv::mean(moving)[0] / 255 : NAN});
    if (found.earlier_frames == 0) result.remarks.emplace_back("A frame with none before it is left as it is.");
    return result;
}

MethodResult run_mcnrr(const MethodInput& input, const OptionValues& values, const Context& context) {
    const McnrrOptions options = mcnrr_option_table().read(values);
    const Clip clip = clip_around(input, 0, options.reach, options.reach, context.part(0, 0.4));
    const McnrrResult found = mcnrr(clip.pictures, clip.now, options, context.part(0.4, 1));
    MethodResult result = denoised(*input.frame.first().texture, found.picture,
                                   map_of({.values = found.motion, .unit = "px"}).map, found.sigma);
    result.stages.push_back({"averaged", "Frames averaged",
                             map_of({.values = found.averaged, .range = ValueRange{0, 2.0 * options.reach + 1}})});
    result.stages.push_back(
        {"restored", "Original restored", map_of({.values = found.restored, .range = ValueRange{0, 1}})});
    result.figures.push_back({"averaged", "Frames",
                              "How many frames went into the average pixel. More leave less noise.",
                              cv::mean(found.averaged)[0]});
    if (clip.pictures.size() == 1) result.remarks.emplace_back("A frame with none beside it is left as it is.");
    return result;
}

}  // namespace

Method sbnr_method() {
    return {.id = "sbnr",
            .title = "Still background denoising",
            .help =
                "Filters the pixels that stand still over time, and leaves moving ones alone. Choose it for a fixed "
                "camera.",
            .needs_texture = true,
            .defaults = sbnr_option_table().values(),
            .run = run_sbnr,
            .group = MethodGroup::Noise,
            .needs_depth = false,
            .command = denoise_command,
            .featured_stages = {"motion", "noise"}};
}

Method mcnrr_method() {
    return {.id = "mcnrr",
            .title = "Motion-compensated denoising",
            .help =
                "Follows each block through the frames round it, and averages its matches. It also cleans moving "
                "things, and works when the camera moves.",
            .needs_texture = true,
            .defaults = mcnrr_option_table().values(),
            .run = run_mcnrr,
            .group = MethodGroup::Noise,
            .needs_depth = false,
            .command = denoise_command,
            .featured_stages = {"motion", "noise"}};
}

}  // namespace depthlens
