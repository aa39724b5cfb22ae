#include "core/studies/tuning/advice.h"

#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include "core/base/error.h"
#include "core/methods/misalignment/detection.h"
#include "core/methods/synthesis/rig.h"

namespace depthlens {
namespace {

Score mean_at(const Sweep& sweep, size_t point, const std::string& key) {
    const std::vector<Score> measures = sweep.measures();
    const auto found =
        std::find_if(measures.begin(), measures.end(), [&](const Score& score) { return score.key == key; });
    if (found == measures.end())
        throw InputError(
            "the search needs a colour image, a depth map, and a ground truth to compare it with (--truth)");
    Score mean = *found;
    mean.value = 0;
    for (const Sweep::Series& series : sweep.series)
        mean.value += series.points[point].value_of(key) / static_cast<double>(sweep.series.size());
    return mean;
}

}  // namespace

BestSettings find_best_settings(EvaluationRequest at, const LayerId& step, const std::vector<LayerId>& layers,
                                StageCache& cache, const Context& context) {
    constexpr int most_rounds = 4;
    const std::string key = step.empty() ? "f1" : "pbmp";
    const double sign = step.empty() ? 1 : -1;
    std::vector<Knob> knobs;
    for (const std::string& option : main_options(options_in(at.recipe, step))) knobs.push_back({step, option});
    if (knobs.empty()) throw InputError("this method has no numeric option to search");
    const auto value_of = [&](const Knob& knob) { return options_in(at.recipe, step).get(knob.key); };

    BestSettings best;
    best.before = best.after =
        mean_at(run_sweep({at, knobs[0], {value_of(knobs[0])}, layers}, cache, {context.stop}), 0, key);
    const size_t most_turns = most_rounds * knobs.size();
    for (size_t turns = 0, settled = 0; settled < knobs.size() && turns < most_turns; ++turns, ++settled) {
        context.report(static_cast<double>(turns) / static_cast<double>(most_turns));
        const Knob& knob = knobs[turns % knobs.size()];
        const Sweep sweep = run_sweep({at, knob, {}, layers}, cache, {context.stop});
        const Recipe start = at.recipe;
        for (size_t i = 0; i < sweep.values.size(); ++i) {
            const Score score = mean_at(sweep, i, key);
            if (!(sign * score.value > sign * best.after.value)) continue;
            best.after = score;
            turn(at.recipe = start, knob, sweep.values[i]);
            settled = 0;
        }
    }
    for (const Knob& knob : knobs) best.values.emplace_back(knob, value_of(knob));
    return best;
}

WindowAdvice suggest_window(const Frame& frame, const DepthMap& depth, const BprOptions& options,
                            const Context& context) {
    const ViewRig rig(frame, depth, {});
    // Wide enough to span a step that a matcher or a codec has blurred.
    cv::Mat1f steps;
    cv::morphologyEx(warp_source({}, rig.disparity_of(depth), 1, 0).disparity, steps, cv::MORPH_GRADIENT,
                     cv::Mat1b::ones(5, 5));
    std::vector<float> across;
    for (const Chain& chain : detect_depth_edges(depth, options, context).chains) {
        for (const EdgePoint& point : chain) across.push_back(steps(point.pixel));
    }
    if (across.empty()) throw InputError("this depth map has no edge, so there is no step to go by");
    const auto middle = across.begin() + std::ssize(across) / 2;
    std::nth_element(across.begin(), middle, across.end());
    OptionValues allowed = bpr_option_table().values();
    allowed.drag("window", 2 * std::round(*middle) + 1);
    return {static_cast<int>(allowed.get("window")), *middle, rig.remarks()};
}

}  // namespace depthlens
