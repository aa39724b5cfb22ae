#include "core/methods/dss/methods.h"

#include <fmt/format.h>

#include "core/methods/dss/model.h"

namespace depthlens {
namespace {

struct DssOptions {
    OptionFile model;
};

const OptionTable<DssOptions>& dss_option_table() {
    static const OptionTable<DssOptions> table{
        option(&DssOptions::model, "model", "Model", "A model made by train-dss, in place of the built-in one.")};
    return table;
}

/// A curve for each scale, with its points `step` apart from `first` on.
template <class Scales>
std::vector<Curve> curves_of(const Scales& scales, double first, double step) {
    std::vector<Curve> curves;
    for (const auto& values : scales) {
        Curve curve{fmt::format("Scale {}", curves.size() + 1), {}, Curve::Style::LineWithDots};
        for (const double value : values)
            curve.points.emplace_back(first + step * static_cast<double>(curve.points.size()), value);
        curves.push_back(curve);
    }
    return curves;
}

MethodResult run_dss(const MethodInput& input, const OptionValues& values, const Context& context) {
    const OptionFile file = dss_option_table().read(values).model;
    const DssModel model =
        file.path.empty() ? built_in_dss_model() : decode_dss_model(file.content, file.path.string());
    auto gradient =
        std::make_shared<ScalarMap>(ScalarMap{.unit = "levels/px", .backdrop = input.frame.first().texture});
    const DssFeatures features = dss_features(dss_levels(*input.depth), context, &gradient->values);
    const auto measured = static_cast<size_t>(cv::countNonZero(input.depth->valid));

    MethodResult result{.content = LayerContent{.map = gradient}, .series = {{"features", features.values()}}};
    const double score = measured > 0 ? model.predict(features) : NAN;
    if (model.labels == DssLabels::Computed) {
        result.figures.push_back({"score", "DSS (computed stand-in)",
                                  "Higher is better. It ranks versions of one scene; do not compare scenes by it.",
                                  score});
        result.remarks.emplace_back(
            "This DSS model learned a computed stand-in (the quality of a rendered view), not people's opinions.");
    } else {
        result.figures.push_back({"score", "DSS", "On the scale of the scores that the model was trained on.", score});
    }
    if (model.inputs == DssInputs::Features)
        result.remarks.emplace_back(
            "This model takes the paper's features as they are, so it holds only for maps of the size that it learned "
            "from.");
    if (measured < input.depth->valid.total()) {
        gradient->values.setTo(NAN, ~input.depth->valid);
        result.remarks.emplace_back("Holes are bridged before DSS is taken, so they do not count against the score.");
    }
    result.charts = {
        {"Band (1 low, 2 middle, 3 high orders)", "Energy", curves_of(features.energy, 1, 1), "Band energies"},
        {"Orientation (degrees)", "Sum of gradient magnitudes", curves_of(features.orientation, -165, 30),
         "Orientations"}};
    return result;
}

}  // namespace

Method dss_method() {
    return {.id = "dss",
            .title = "DSS",
            .help =
                "Scores a depth map alone, by the shape and orientation of its gradients. It sees noise, blur and "
                "coding, but not a sharp edge in the wrong place.",
            .defaults = dss_option_table().values(),
            .run = run_dss,
            .group = MethodGroup::Score,
            .command = CommandInfo{"dss", "Score a depth map by its structural statistics.",
                                   "Write the gradient magnitude to this PFM."},
            .sampled_frames = 10,
            .features_charts = true};
}

}  // namespace depthlens
