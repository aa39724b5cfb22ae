#include "core/methods/synthesis/methods.h"

#include "core/methods/synthesis/synthesis.h"
#include "core/methods/truth/view_fidelity.h"

namespace depthlens {
namespace {

MethodResult run_synth(const MethodInput& input, const OptionValues& values, const Context& context) {
    const SynthesisOptions options = synthesis_option_table().read(values);
    const Frame& frame = input.frame;
    const ViewRig rig(frame, *input.steady_sample(), options);
    const SynthesizedView view = synthesize_frame(frame, *input.depth, rig, options, context);
    const auto picture = std::make_shared<const Texture>(view.picture);

    const std::optional<CameraPair> cameras = rig.from_first().cameras;
    const bool to_the_right =
        cameras ? transform(cameras->from.camera_from_world, transform(cameras->to.world_from_camera(), {}))[0] >= 0
                : options.position >= 0;
    const Texture glasses =
        to_the_right ? anaglyph(*frame.first().texture, *picture) : anaglyph(*picture, *frame.first().texture);
    MethodResult result{
        .content = LayerContent{.picture = picture},
        .stages = {{"holes", "Holes", LayerContent{.map = ScalarMap::from_mask(view.holes)}},
                   {"anaglyph", "Anaglyph", LayerContent{.picture = std::make_shared<Texture>(glasses)}}},
        .figures = {{"holes", "Holes, %", "The share of the view on which no measured pixel landed. Lower is better.",
                     100.0 * cv::countNonZero(view.holes) / static_cast<double>(view.holes.total())}},
        .remarks = rig.remarks()};
    if (!rig.is_at_second()) return result;

    const ViewFidelity fidelity = view_fidelity(*picture, *frame.view(1).texture,
                                                options.filling == HoleFilling::None ? view.holes : cv::Mat1b());
    result.stages.push_back(
        {"error", "Error of the view",
         LayerContent{.map = std::make_shared<ScalarMap>(
                          ScalarMap{.values = fidelity.error, .range = ValueRange{0, 64}, .backdrop = picture})}});
    result.figures.push_back(
        {"psnr", "PSNR, dB", "Of the luma, against the captured second view. Higher is better.", fidelity.psnr});
    result.figures.push_back(
        {"ssim", "SSIM", "Structural similarity to the captured second view; 1 is the best.", fidelity.ssim});
    if (uses_second_view(frame, rig, options))
        result.remarks.emplace_back("The second view is both a source and the reference, so PSNR and SSIM flatter.");
    else if (frame.view(1).depth)
        result.remarks.emplace_back("At its own position the second view is the reference, and not a source.");
    return result;
}

}  // namespace

Method synth_method() {
    return {.id = "synth",
            .title = "View synthesis",
            .help =
                "Renders the scene from another position, from one view or two. Depth errors show as torn outlines "
                "and ghosts.",
            .needs_texture = true,
            .defaults = synthesis_option_table().values(),
            .run = run_synth,
            .group = MethodGroup::Synthesize,
            .command = CommandInfo{"synth", "Render the view from another position.", "The synthesized view."}};
}

}  // namespace depthlens
