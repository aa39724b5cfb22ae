#include "core/studies/tuning/yardstick.h"

#include <fmt/format.h>

#include <cmath>

#include "core/data/distance.h"
#include "core/methods/misalignment/inspection.h"
#include "core/methods/synthesis/synthesis.h"
#include "core/methods/truth/view_fidelity.h"
#include "core/pipeline/assessment.h"

namespace depthlens {
namespace {

TrueErrors view_errors(const Frame& frame, const std::vector<const Layer*>& layers, const Context& context) {
    TrueErrors errors{"view_mse", "MSE of the view", false, std::vector<double>(layers.size(), NAN)};
    if (layers.empty()) return errors;
    // One rig serves all maps, so they must be in one map's numbers.
    const DepthMap& model = frame.truth() ? *frame.truth() : *layers.front()->content.depth;
    SynthesisOptions options{.second_view = SecondView::Ignored};
    const std::optional<double> captured_at = ViewRig(frame, model, options).second_position();
    if (!captured_at && !frame.truth()) return errors;
    options.position = captured_at.value_or(options.position);
    const ViewRig rig(frame, model, options);
    const auto view_from = [&](const DepthMap& depth) {
        return synthesize_frame(frame, depth, rig, options, {context.stop}).picture;
    };
    const Texture reference = captured_at ? *frame.view(1).texture : view_from(model);
    for (size_t i = 0; i < layers.size(); ++i) {
        const DepthMap& own = *layers[i]->content.depth;
        const std::optional<DepthMap> depth =
            same_quantity(own.encoding, model.encoding) ? own : expressed_like(own, model, frame.first().camera);
        if (!depth) continue;
        const cv::Mat1f error = luma_error(view_from(*depth), reference);
        errors.values[i] = cv::mean(error.mul(error))[0];
    }
    errors.remarks = rig.remarks();
    errors.remarks.emplace_back(captured_at ? "Each view is set against the captured second view."
                                            : "Each view is set against the one that the truth renders.");
    return errors;
}

}  // namespace

TrueErrors true_errors(const Frame& frame, const std::vector<const Layer*>& layers, Yardstick yardstick,
                       const Context& context) {
    if (yardstick == Yardstick::View) return view_errors(frame, layers, context);
    const bool is_whole = yardstick == Yardstick::Truth;
    TrueErrors errors{is_whole ? "pbmp" : "pbmp_boundary",
                      is_whole ? "Truly wrong in %" : "Truly wrong at boundaries in %"};
    for (const Layer* layer : layers) {
        const Assessment& found = *layer->assessment;
        errors.values.push_back(
            found.comparison ? error_scores(*found.comparison, {is_whole ? cv::Mat1b() : *found.boundary}).pbmp : NAN);
    }
    if (!is_whole) errors.remarks.push_back(fmt::format("Both are taken {}.", words_for(boundary_region_of(frame))));
    return errors;
}

}  // namespace depthlens
