#include "core/methods/vqm/methods.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/stage_cache.h"
#include "core/methods/truth/view_fidelity.h"
#include "core/methods/vqm/vqm.h"

namespace depthlens {
namespace {

LayerContent map_over(const TexturePtr& backdrop, const cv::Mat1f& values, double high, bool lower_is_worse = false,
                      const std::string& why_blank = {}) {
    return {.map = std::make_shared<ScalarMap>(ScalarMap{.values = values,
                                                         .range = ValueRange{0, high},
                                                         .backdrop = backdrop,
                                                         .lower_is_worse = lower_is_worse,
                                                         .why_blank = why_blank})};
}

/// How every frame of a sequence is judged.
struct VqmPlan {
    VqmOptions options;
    SynthesisOptions synthesis;
    DepthPtr sample;
    bool has_reference = false;
    std::vector<std::string> remarks;
};

VqmPlan plan_for(const MethodInput& input, const VqmOptions& options) {
    VqmPlan plan{options,
                 {.position = options.position,
                  .filling = options.filling,
                  .baseline = options.baseline,
                  .second_view = SecondView::Ignored},
                 input.steady_sample()};
    const ViewRig rig(input.frame, *plan.sample, plan.synthesis);
    plan.remarks = rig.remarks();
    plan.has_reference = options.mode != VqmMode::NoReference && rig.is_at_second();
    if (options.mode != VqmMode::FullReference || plan.has_reference) return plan;
    const std::optional<double> captured = rig.second_position();
    if (!captured)
        throw InputError(
            "full-reference 3VQM needs a captured view on the camera's path (--other-texture); "
            "or use --mode nr");
    plan.has_reference = true;
    plan.synthesis.position = *captured;
    plan.remarks.push_back(fmt::format("The view is judged at position {:g}, where the reference is.", *captured));
    return plan;
}

/// With a margin, so that an error on the farthest or the nearest surface is not clamped away.
ValueRange level_range(ValueRange disparities) {
    const double margin = std::max(0.1 * disparities.span(), 0.5);
    return {disparities.low - margin, disparities.high + margin};
}

struct JudgedView {
    TexturePtr picture;
    cv::Mat1b luma;
    VqmFrame maps;
};

JudgedView judge(const Frame& frame, const DepthMap& depth, const VqmPlan& plan, const Context& context) {
    if (frame.first().map(MapRole::Rendering).picture &&
        frame.first().map(MapRole::Rendering).picture->size() != frame.size())
        throw InputError("the synthesized view must have the size of the texture");
    const ViewRig rig(frame, *plan.sample, plan.synthesis);
    const SynthesizedView view = synthesize_frame(frame, depth, rig, plan.synthesis, context.part(0, 0.7));
    JudgedView judged{frame.first().map(MapRole::Rendering).picture ? frame.first().map(MapRole::Rendering).picture
                                                                    : std::make_shared<Texture>(view.picture)};
    judged.luma = luma_of(*judged.picture);
    cv::Mat1f expected;
    if (plan.has_reference)
        luma_of(*frame.view(1).texture).convertTo(expected, CV_32F);
    else
        expected = blockwise_view(luma_of(*frame.first().texture), view, rig.from_first(), plan.options.block,
                                  context.part(0.7, 0.9));
    judged.maps = ideal_depth(expected, judged.luma, view, level_range(rig.disparity_range()), plan.options.alpha,
                              context.part(0.9, 1));
    return judged;
}

std::shared_ptr<const JudgedView> judged_once(const Frame& frame, const DepthPtr& depth, const VqmPlan& plan,
                                              StageCache& cache, const Context& context) {
    const StageCache::Key key{
        "vqm frame",
        {frame.first().texture, depth, frame.view(1).texture, frame.first().map(MapRole::Rendering).picture,
         plan.sample},
        {plan.synthesis.position, plan.synthesis.baseline, static_cast<double>(plan.synthesis.filling),
         plan.options.alpha, plan.has_reference ? 0.0 : plan.options.block}};
    return cache.get<JudgedView>(key,
                                 [&] { return std::make_shared<JudgedView>(judge(frame, *depth, plan, context)); });
}

std::optional<VqmFrame> earlier_maps(const MethodInput& input, const VqmPlan& plan, const JudgedView& now,
                                     const Context& context) {
    const std::optional<FrameDepth> earlier = input.adjacent(-1);
    if (!earlier || !earlier->depth || !earlier->frame->first().texture ||
        earlier->depth->size() != input.depth->size())
        return std::nullopt;
    const TexturePtr& reference = earlier->frame->view(1).texture;
    if (plan.has_reference && (!reference || reference->size() != input.depth->size())) return std::nullopt;
    const auto before = judged_once(*earlier->frame, earlier->depth, plan, input.cache, context);
    return plan.options.follow_motion ? motion_compensated(before->maps, before->luma, now.luma) : before->maps;
}

struct VqmResult {
    VqmPlan plan;
    std::shared_ptr<const JudgedView> now;
    VqmMaps maps;
    bool has_earlier = false;
    bool is_picture = false;  ///< and not a frame of a sequence

    double score() const { return has_earlier || is_picture ? mean_of_known(maps.pooled) : NAN; }
};

VqmResult measure_vqm(const MethodInput& input, const VqmOptions& options, const Context& context) {
    const VqmPlan plan = plan_for(input, options);
    const auto now = judged_once(input.frame, input.depth, plan, input.cache, context.part(0, 0.4));
    const std::optional<VqmFrame> before = earlier_maps(input, plan, *now, context.part(0.4, 0.8));
    return {plan, now, vqm_maps(now->maps, before ? &*before : nullptr, options.window, context.part(0.8, 1)),
            before.has_value(), !before && !input.adjacent(1) && !input.adjacent(-2) && !input.adjacent(2)};
}

MethodResult run_vqm(const MethodInput& input, const OptionValues& values, const Context& context) {
    // Where the colour bars end.
    constexpr double visible_deviation = 0.03, visible_flicker = 0.01, visible_difference = 0.2;
    VqmResult measured = measure_vqm(input, vqm_option_table().read(values), context);
    auto& [plan, now, maps, has_earlier, is_picture] = measured;
    const std::string form = plan.has_reference ? "FR-3VQM" : "NR-3VQM";
    MethodResult result{
        .content = map_over(now->picture, maps.pooled, vqm_best, true),
        .figures = {{"score", is_picture ? form + ", spatial" : form,
                     is_picture ? "The spatial part of 3VQM, 5 (1 - SO)^8, as one picture has no other. 5 is the best."
                                : "The mean of the 3VQM map, from 0 to 5. Higher is better.",
                     measured.score()},
                    {"so", "SO", "Spatial outliers: how uneven the depth error is. Lower is better.",
                     mean_of_known(maps.so)},
                    {"to", "TO", "Temporal outliers: how unevenly the depth error changes. Lower is better.",
                     mean_of_known(maps.to)},
                    {"ti", "TI", "Temporal inconsistencies: how unevenly the depth changes. Lower is better.",
                     mean_of_known(maps.ti)}},
        .remarks = plan.remarks};
    std::string why_blank;
    if (!has_earlier) {
        maps.to = maps.ti = cv::Mat1f(maps.so.size(), NAN);
        why_blank =
            is_picture
                ? "This map shows a change from the frame before, so it needs a sequence."
                : "This map shows a change from the frame before, and this frame has none. Go to the next frame.";
        for (Figure& figure : result.figures) figure.why_none = is_picture ? "needs a sequence" : "no frame before";
    }
    result.stages = {
        {"so", "Spatial outliers", map_over(now->picture, maps.so, visible_deviation)},
        {"to", "Temporal outliers", map_over(now->picture, maps.to, visible_deviation, false, why_blank)},
        {"ti", "Temporal inconsistencies", map_over(now->picture, maps.ti, visible_flicker, false, why_blank)},
        {"ideal", "Ideal depth", map_over(now->picture, now->maps.ideal, 1)},
        {"difference", "Depth difference", map_over(now->picture, now->maps.difference, visible_difference)},
        {"view", "Judged view", LayerContent{.picture = now->picture}}};
    if (!plan.has_reference)
        result.remarks.emplace_back("Without a reference, 3VQM sees roughness and flicker, but rewards blurred depth.");
    if (is_picture)
        result.remarks.emplace_back("One picture has no TO or TI: the score is the spatial part of 3VQM.");
    else if (!has_earlier)
        result.remarks.emplace_back("A frame with none before it has no score, and its map shows the spatial part.");
    else if (!plan.options.follow_motion)
        result.remarks.emplace_back("As in the paper, true motion counts as flicker.");
    return result;
}

}  // namespace

double vqm_score(const MethodInput& input, const VqmOptions& options, const Context& context) {
    return measure_vqm(input, options, context).score();
}

Method vqm_method() {
    return {.id = "vqm",
            .title = "3VQM",
            .help =
                "Scores depth video from 0 to 5 by what it does to a synthesized view, and maps where it is uneven "
                "or flickers.",
            .needs_texture = true,
            .defaults = vqm_option_table().values(),
            .run = run_vqm,
            .group = MethodGroup::Score,
            .command = CommandInfo{"vqm", "Score depth video with 3VQM.", "The 3VQM map, from 0 to 5."},
            .featured_stages = {"so", "to", "ti"}};
}

const OptionTable<VqmOptions>& vqm_option_table() {
    static const OptionTable<VqmOptions> table{
        option(&VqmOptions::mode, "mode", "Mode",
               "Full reference (fr) renders the second view and compares with it. No reference (nr) needs none, "
               "but sees only roughness and flicker. With auto, fr is used if a second view is at the position.",
               {.choices = {"auto", "fr", "nr"}}),
        {&VqmOptions::position, synthesis_option("position", false)},
        option(&VqmOptions::follow_motion, "follow-motion", "Motion",
               "Follows the optical flow between frames, so that true motion counts less as flicker. "
               "The paper does not.",
               {.choices = {"no", "yes"}}),
        option(&VqmOptions::alpha, "alpha", "Alpha",
               "The share of the depth range that an error from black to white stands for. Higher is stricter.",
               {.min = 0.05, .max = 10, .step = 0.05, .slider_max = 4, .advanced = true}),
        option(&VqmOptions::window, "window", "Window",
               "Width of the square in which SO, TO and TI are standard deviations.",
               {.min = 3, .max = 31, .step = 2, .unit = "px", .slider_max = 15, .advanced = true}),
        option(&VqmOptions::block, "block", "Block",
               "Without a reference, blocks of this width are expected to move as one.",
               {.min = 2, .max = 64, .unit = "px", .slider_max = 20, .advanced = true}),
        {&VqmOptions::baseline, synthesis_option("baseline", true)},
        {&VqmOptions::filling, synthesis_option("fill", true)},
    };
    return table;
}

}  // namespace depthlens
