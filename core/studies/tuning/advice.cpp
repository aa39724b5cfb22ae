#include "core/studies/tuning/advice.h"

#include <opencv2/imgproc.hpp>

#include "core/base/error.h"
#include "core/methods/detection/detector.h"
#include "core/methods/detection/verified_model.h"
#include "core/methods/misalignment/detection.h"
#include "core/methods/synthesis/rig.h"

namespace depthlens {
namespace {

Score mean_at(const Sweep& sweep, size_t point, const std::string& key) {
    const std::vector<Score> measures = sweep.measures();
    const auto found = std::ranges::find(measures, key, &Score::key);
    if (found == measures.end())
        throw InputError(
            "the search needs a colour image, a depth map, and a ground truth to compare it with (--truth)");
    Score mean = *found;
    mean.value = 0;
    for (const Sweep::Series& series : sweep.series)
        mean.value += series.points[point].value_of(key) / static_cast<double>(sweep.series.size());
    return mean;
}

/// Without the pixels that the verified detector doubts, whose steps are a matcher's and not the scene's.
DepthMap trusted_part(const Frame& frame, const DepthMap& depth, const Context& context) {
    constexpr double most_doubt = 0.2;
    if (!frame.first().texture) return depth;
    const VerifiedModel& model = built_in_verified_model();
    const cv::Mat1b doubt =
        find_uncertainty(evidence_for(*frame.first().texture, depth, model, context), model, context);
    return {depth.stored, depth.valid & (doubt <= 255 * most_doubt), depth.encoding};
}

/// The range of the values that lie within a few pixels; negative where there are none.
cv::Mat1f span_nearby(const cv::Mat1f& values, const cv::Mat1b& valid) {
    constexpr float beyond = 1e9F;
    const cv::Mat1b window = cv::Mat1b::ones(17, 17);
    cv::Mat1f highest = values.clone(), lowest = values.clone();
    cv::dilate(highest.setTo(-beyond, valid == 0), highest, window);
    cv::erode(lowest.setTo(beyond, valid == 0), lowest, window);
    return cv::Mat1f(highest - lowest);
}

}  // namespace

BestSettings find_best_settings(EvaluationRequest at, const LayerId& step, const std::vector<LayerId>& layers,
                                StageCache& cache, const Context& context) {
    constexpr int most_rounds = 4;
    const std::string key = step.empty() ? "f1" : "pbmp";
    const double sign = step.empty() ? 1 : -1;
    std::vector<Parameter> parameters;
    for (const std::string& option : main_options(options_in(at.recipe, step))) parameters.push_back({step, option});
    if (parameters.empty()) throw InputError("this method has no numeric option to search");
    const auto value_of = [&](const Parameter& parameter) { return options_in(at.recipe, step).get(parameter.key); };

    BestSettings best;
    best.before = best.after =
        mean_at(run_sweep({at, parameters[0], {value_of(parameters[0])}, layers}, cache, {context.stop}), 0, key);
    const size_t most_turns = most_rounds * parameters.size();
    for (size_t turns = 0, settled = 0; settled < parameters.size() && turns < most_turns; ++turns, ++settled) {
        context.report(static_cast<double>(turns) / static_cast<double>(most_turns));
        const Parameter& parameter = parameters[turns % parameters.size()];
        const Sweep sweep = run_sweep({at, parameter, {}, layers}, cache, {context.stop});
        const Recipe start = at.recipe;
        for (size_t i = 0; i < sweep.values.size(); ++i) {
            const Score score = mean_at(sweep, i, key);
            if (!(sign * score.value > sign * best.after.value)) continue;
            best.after = score;
            set_parameter(at.recipe = start, parameter, sweep.values[i]);
            settled = 0;
        }
    }
    for (const Parameter& parameter : parameters) best.values.emplace_back(parameter, value_of(parameter));
    return best;
}

WindowAdvice suggest_window(const Frame& frame, const DepthMap& depth, const BprOptions& options,
                            const Context& context) {
    const ViewRig rig(frame, depth, {});
    const DepthMap trusted = trusted_part(frame, depth, context);
    const cv::Mat1f disparity = rig.disparity_of(trusted);
    // Wide enough to span a step that a matcher or a codec has blurred.
    cv::Mat1f steps;
    cv::morphologyEx(warp_source({}, disparity, 1, 0).disparity, steps, cv::MORPH_GRADIENT, cv::Mat1b::ones(5, 5));
    const cv::Mat1f seen_steps = span_nearby(disparity, trusted.valid);

    std::vector<float> across;
    for (const Chain& chain : detect_depth_edges(trusted, options, context).chains) {
        for (const EdgePoint& point : chain) {
            // Far inside a hole, a step is only where two fillings meet.
            if (seen_steps(point.pixel) >= steps(point.pixel) / 2) across.push_back(steps(point.pixel));
        }
    }
    if (across.empty()) throw InputError("this depth map has no edge, so there is no step to go by");
    const auto middle = across.begin() + std::ssize(across) / 2;
    std::nth_element(across.begin(), middle, across.end());
    OptionValues allowed = bpr_option_table().values();
    allowed.drag("window", 2 * std::round(*middle) + 1);
    return {static_cast<int>(allowed.get("window")), *middle, rig.remarks()};
}

}  // namespace depthlens
