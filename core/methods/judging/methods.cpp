#include "core/methods/judging/methods.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/methods/judging/steadiness.h"
#include "core/methods/synthesis/synthesis.h"
#include "core/methods/truth/view_fidelity.h"

namespace depthlens {
namespace {

const OptionTable<SynthesisOptions>& judge_option_table() {
    static const OptionTable<SynthesisOptions> table{{&SynthesisOptions::baseline, synthesis_option("baseline", true)}};
    return table;
}

std::string change_unit(DepthKind kind) {
    return kind == DepthKind::Depth ? "1/m" : std::string(unit_of(kind));
}

void judge_steadiness(const MethodInput& input, MethodResult& result) {
    const std::optional<FrameDepth> earlier = input.adjacent(-1);
    const bool comparable = earlier && earlier->depth && earlier->depth->size() == input.depth->size();
    const Steadiness found =
        comparable ? steadiness(*earlier->depth, *input.depth) : Steadiness{cv::Mat1f(input.depth->size(), NAN)};
    const std::string unit = change_unit(input.depth->encoding.kind);
    result.content = {.map = std::make_shared<ScalarMap>(
                          ScalarMap{.values = found.change, .unit = unit, .backdrop = input.frame.first().texture})};
    result.stages.push_back({"change", "Change of depth", result.content});
    result.figures.push_back({"correlation", "Correlation",
                              "Of the depth with the frame before. Nearer to 1 is steadier; true motion lowers it too.",
                              found.correlation});
    result.figures.push_back({"change", unit.empty() ? "Change" : "Change, " + unit,
                              "The mean absolute change since the frame before. Lower is steadier.",
                              found.mean_change});
    if (!comparable) result.remarks.emplace_back("A frame with none before it has no correlation.");
}

void judge_view(const MethodInput& input, SynthesisOptions options, MethodResult& result, const Context& context) {
    const Frame& frame = input.frame;
    if (!frame.first().texture) throw InputError("judging by the third view needs the colour image (--texture)");
    if (frame.view(2).texture->size() != frame.size())
        throw InputError("the third view must have the size of the texture");
    options.position = frame.view(2).position;
    options.geometry = ViewGeometry::Shift;  // a third view is rectified
    options.second_view = SecondView::Used;
    const ViewRig rig(frame, *input.steady_sample(), options);
    const auto picture =
        std::make_shared<const Texture>(synthesize_frame(frame, *input.depth, rig, options, context).picture);
    const ViewFidelity fidelity = view_fidelity(*picture, *frame.view(2).texture);

    result.content = {
        .map = std::make_shared<ScalarMap>(
            ScalarMap{.values = fidelity.error, .unit = "levels", .range = ValueRange{0, 64}, .backdrop = picture})};
    result.stages.push_back({"view", "Synthesized view", {.picture = picture}});
    result.figures.push_back({"psnr", "PSNR, dB",
                              "Of the synthesized view's luma, against the captured third view. Higher is better.",
                              fidelity.psnr});
    result.remarks.insert(result.remarks.end(), rig.remarks().begin(), rig.remarks().end());
    if (!uses_second_view(frame, rig, options))
        result.remarks.emplace_back(
            "Without a second view and its depth (--other-depth), the view is made from the first alone.");
    else if (frame.view(2).position * (frame.view(1).position - frame.view(2).position) <= 0)
        result.remarks.push_back(fmt::format(
            "The third view, at {:g}, is not between the other two; see --third-position.", frame.view(2).position));
}

MethodResult run(const MethodInput& input, const OptionValues& values, const Context& context) {
    MethodResult result;
    judge_steadiness(input, result);
    if (input.frame.view(2).texture)
        judge_view(input, judge_option_table().read(values), result, context);
    else
        result.remarks.emplace_back("For a PSNR, give a captured middle view (--third-texture, --third-position).");
    return result;
}

}  // namespace

Method judge_method() {
    return {.id = "judge",
            .title = "Steadiness and middle view",
            .help =
                "Judges depth without a truth: by its correlation from frame to frame, and by the PSNR of the view "
                "between two cameras against a captured one.",
            .defaults = judge_option_table().values(),
            .run = run,
            .group = MethodGroup::Score,
            .command = CommandInfo{"judge", "Judge depth by its steadiness, and by a captured middle view.",
                                   "The error of the middle view, or without one the change of depth, as .pfm."}};
}

}  // namespace depthlens
