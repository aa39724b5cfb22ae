#include "core/methods/stereo/methods.h"

#include <fmt/format.h>

#include <utility>

#include "core/base/error.h"
#include "core/methods/stereo/charts.h"
#include "core/methods/stereo/message_passing.h"
#include "core/methods/stereo/occlusions.h"
#include "core/methods/stereo/stereo_input.h"
#include "core/methods/stereo/stereo_options.h"
#include "core/methods/synthesis/synthesis.h"
#include "core/methods/truth/view_fidelity.h"

namespace depthlens {
namespace {

constexpr ByProduct saved_model{"save-model", "stereo model", "Write the measured model, for --model.",
                                "Stereo model (*.txt)"};

using namespace stereo;

/// One run of a stereo method.
struct Job {
    const MethodInput& input;
    StereoOptions options;
    StereoInput prepared;
    Labels labels;
    Context context;
    const Job* forward = nullptr;  ///< if this one is for the second view: the first view's
};

Model first_views_model(const Job& job) {
    const Views& views = job.prepared.views;
    if (const OptionFile& file = job.options.model; !file.path.empty()) {
        Model model = decode_model(file.content, file.path);
        if (model.per_pixel == job.labels.per_pixel) return model;
        const std::string_view needed = model.per_pixel == 1 ? "full" : (model.per_pixel == 2 ? "half" : "quarter");
        throw InputError(file.path, fmt::format("this model needs --precision {}", needed));
    }
    if (job.options.model_source == StereoOptions::ModelSource::Truth)
        return measure_model(views, job.prepared.true_disparity(job.input.frame), job.labels);
    return model_from_pair(views, job.labels, job.context.part(0, 0.15));
}

Model model_for(const Job& job) {
    if (!job.forward) return first_views_model(job);
    Model model = first_views_model(*job.forward);
    cv::Mat1d joint(256, 256, model.luminances.data());
    cv::transpose(joint, joint);
    return model;
}

void show_model(MethodResult& result, Model model) {
    result.stages.push_back(
        {"joint-histogram", "Joint luminance histogram", LayerContent{.map = joint_histogram(model)}});
    result.charts.push_back(disparity_chart(model));
    result.by_product = [model = std::move(model)] { return text_of(model); };
}

void show_pixel_costs(MethodResult& result, const Job& job, const DataCost& cost, const cv::Mat1f& disparity,
                      bool measured) {
    result.charts_at = [prepared = job.prepared, labels = job.labels, whole = cv::Rect({}, result.content.size()), cost,
                        disparity, measured](cv::Point pixel) -> std::vector<Chart> {
        if (!whole.contains(pixel)) return {};
        if (prepared.rectification) pixel = prepared.rectification->rectified_pixel(pixel);
        return {cost_chart(prepared.views, cost, labels, pixel, disparity(pixel), measured)};
    };
}

/// A baseline has no model. It shows the one that its result implies.
MethodResult baseline_result(const Job& job, const Estimate& estimate) {
    MethodResult result = job.prepared.result_for(estimate);
    show_model(result, measure_model(job.prepared.views, estimate.disparity, job.labels, estimate.trusted));
    return result;
}

MethodResult run_measured(const Job& job) {
    const Model model = model_for(job);
    const Costs costs = combined_costs(model);
    Estimate estimate = estimate_with_occlusions(job.prepared.views, costs, job.labels, job.options.rounds,
                                                 job.context.part(0.15, 0.98));
    if (job.options.slopes) estimate.disparity = without_terraces(estimate.disparity, 1, job.context.part(0.98, 1));
    MethodResult result = job.prepared.result_for(estimate);
    result.charts = {transition_chart(costs, job.labels, true), evidence_chart(model)};
    show_model(result, model);
    show_pixel_costs(result, job, costs.data, estimate.disparity, true);
    return result;
}

MethodResult run_luminance(const Job& job) {
    const Model model = model_for(job);
    const bool of_pictures = job.options.marginals == StereoOptions::Marginals::Pictures;
    const Costs costs =
        luminance_costs(model, job.labels, job.options.prior, of_pictures ? &job.prepared.views : nullptr);
    const cv::Mat1f disparity =
        minimise(job.prepared.views, costs, job.labels, job.options.rounds, job.context.part(0.15, 1));
    MethodResult result = job.prepared.result_for({disparity});
    result.charts = {transition_chart(costs, job.labels, true)};
    show_model(result, model);
    show_pixel_costs(result, job, costs.data, disparity, true);
    return result;
}

MethodResult run_classical(const Job& job) {
    const Costs costs = classical_costs(job.options, job.labels);
    const cv::Mat1f disparity = minimise(job.prepared.views, costs, job.labels, job.options.rounds, job.context);
    MethodResult result = baseline_result(job, {disparity});
    result.charts.insert(result.charts.begin(), transition_chart(costs, job.labels, false));
    show_pixel_costs(result, job, costs.data, disparity, false);
    return result;
}

MethodResult run_wta(const Job& job) {
    const Costs costs = classical_costs({.metric = job.options.metric, .block = job.options.window}, job.labels);
    const cv::Mat1f disparity = minimise(job.prepared.views, costs, job.labels, 0, job.context);
    MethodResult result = baseline_result(job, {disparity});
    show_pixel_costs(result, job, costs.data, disparity, false);
    return result;
}

MethodResult run_sgbm(const Job& job) {
    MethodResult result =
        baseline_result(job, estimate_by_sgbm(job.prepared.views, job.labels.max_disparity, job.options.block,
                                              job.options.eight_paths, job.context));
    if (job.prepared.views.sides.size() > 1) result.remarks.emplace_back("SGBM does not use the third view.");
    return result;
}

/// Section 1.5.3: the third view takes no part in the matching, and is rendered from the other two.
MethodResult judged_by_third_view(Job job, MethodResult (*run)(const Job&)) {
    Views& views = job.prepared.views;
    if (views.sides.size() < 2) {
        job.prepared.remarks.emplace_back(
            "For a PSNR, give three rectified views (--third-texture, --third-position).");
        return run(job);
    }
    views.sides.pop_back();
    const Context whole = std::exchange(job.context, job.context.part(0, 0.5));
    MethodResult result = run(job);

    Job back{job.input, job.options, job.prepared, job.labels, whole.part(0.5, 0.95), &job};
    back.prepared.views = views.seen_from(views.sides[0]);
    job.context = {whole.stop};
    const DepthPtr second = run(back).content.depth;

    const Frame& frame = job.input.frame;
    const double position = frame.view(2).position, from_second = position - views.sides[0].position;
    const auto picture = std::make_shared<Texture>(
        synthesize({*frame.first().texture, result.content.depth->values(), {position}},
                   SynthesisSource{*frame.view(1).texture, second->values(), {from_second}}, {}, whole.part(0.95, 1))
            .picture);
    result.stages.push_back({"view", "Synthesized third view", {.picture = picture}, true});
    result.figures.insert(
        result.figures.begin(),
        {"psnr", "View PSNR, dB", "Of the synthesized view's luma, against the captured third view. Higher is better.",
         luma_psnr(*picture, *frame.view(2).texture)});
    return result;
}

/// Gives `method` what all stereo methods have in common.
Method completed(Method method, const OptionTable<StereoOptions>& table, MethodResult (*run)(const Job&)) {
    method.needs_texture = true;
    method.needs_depth = false;
    method.group = MethodGroup::Stereo;
    method.command = {
        "stereo", "Estimate depth from two or three views.",
        "The first view's disparity in pixels, or its depth if the views had to be rectified. A .pfm keeps it exactly.",
        true};
    method.defaults = table.values();
    method.featured_stages = {"joint-histogram"};
    method.features_charts = true;
    method.run = [&table, run](const MethodInput& input, const OptionValues& values, const Context& context) {
        const StereoOptions options = table.read(values);
        const double share = options.denoiser == Denoiser::None ? 0.05 : 0.4;
        const StereoInput prepared =
            StereoInput::prepare(input, options.max_disparity, options.denoiser, context.part(0, share));
        const Job job{
            input, options, prepared, {prepared.max_disparity, options.labels_per_pixel()}, context.part(share, 1)};
        return options.third_view == StereoOptions::ThirdView::Judge ? judged_by_third_view(job, run) : run(job);
    };
    return method;
}

}  // namespace

Method measured_stereo_method() {
    return completed({.id = "measured",
                      .title = "Stereo, measured costs",
                      .help = "Learns from the views how census, colour and gradient differ at true matches, and how "
                              "depth steps follow colour edges. Finds and fills occlusions. Nothing needs tuning.",

                      .by_product = saved_model},
                     stereo_tables().measured, run_measured);
}

Method luminance_stereo_method() {
    return completed({.id = "luminance",
                      .title = "Luminance model (Stankiewicz)",
                      .help = "The published MAP model: costs from histograms of single pixels' luminances, of "
                              "disparities and of their steps. It knows nothing of occlusions.",

                      .by_product = saved_model},
                     stereo_tables().luminance, run_luminance);
}

Method classical_stereo_method() {
    return completed({.id = "classical",
                      .title = "SAD or SSD with smoothing",
                      .help = "Luminance differences and a fixed penalty for steps, under the same optimiser. The "
                              "smoothing has to be tuned for each scene."},
                     stereo_tables().classical, run_classical);
}

Method wta_stereo_method() {
    return completed(
        {.id = "wta",
         .title = "Winner takes all",
         .help = "Plain block matching: each pixel takes its cheapest disparity, whatever its neighbours do."},
        stereo_tables().wta, run_wta);
}

Method sgbm_stereo_method() {
    return completed({.id = "sgbm",
                      .title = "Semi-global matching (OpenCV)",
                      .help = "OpenCV's SGBM, the usual yardstick, with its holes filled from the background."},
                     stereo_tables().sgbm, run_sgbm);
}

}  // namespace depthlens
