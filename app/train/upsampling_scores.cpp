#include "app/train/upsampling_scores.h"

#include <fmt/format.h>
#include <opencv2/imgproc.hpp>
#include <opencv2/ximgproc/edge_filter.hpp>

#include <iostream>
#include <sstream>

#include "core/base/running_mean.h"
#include "core/geometry/stretching.h"
#include "core/methods/correction/correction.h"
#include "core/methods/truth/measures.h"

namespace depthlens::train {
namespace {

struct Restorer {
    std::string_view name;
    std::function<cv::Mat1f(const Example&, double setting)> restore;
    std::vector<double> settings{0};
};

Example made_small(const Example& exact, int interpolation) {
    cv::Mat1f small;
    cv::resize(exact.truth, small, exact.truth.size() / 8, 0, 0, interpolation);
    const DepthMap recorded = disparity_map(small * (1.0 * small.cols / exact.truth.cols));
    Example given = exact.with(Damage::Resampled, stretched(recorded, exact.truth.size()));
    given.recorded = std::make_shared<DepthMap>(recorded);
    given.side = Texture();
    return given;
}

Example made_sparse(const Example& exact) {
    cv::Mat1b lot(exact.truth.size());
    cv::RNG(1).fill(lot, cv::RNG::UNIFORM, 0, 50);
    return exact.with(Damage::Resampled, disparity_map(exact.truth.clone().setTo(0, lot > 0)));
}

/// Each missing pixel takes the closest measured one.
cv::Mat1f bridged(const DepthMap& depth) {
    cv::Mat1f values = depth.inverse_depth(), distances;
    cv::Mat1i labels;
    cv::distanceTransform(~depth.valid, distances, labels, cv::DIST_L2, cv::DIST_MASK_5, cv::DIST_LABEL_PIXEL);
    std::vector<float> of_label(values.total() + 1);
    for (int i = 0; i < static_cast<int>(values.total()); ++i) {
        if (depth.valid(i)) of_label[labels(i)] = values(i);
    }
    for (int i = 0; i < static_cast<int>(values.total()); ++i) values(i) = of_label[labels(i)];
    return values;
}

/// What OpenCV's filters start from, as they know neither holes nor two sizes.
cv::Mat1f smoothly_filled(const Example& given) {
    cv::Mat1f values;
    if (given.recorded) {
        cv::resize(given.recorded->stored, values, given.truth.size(), 0, 0, cv::INTER_LINEAR);
        return values / given.depth.encoding.scale;
    }
    cv::blur(bridged(given.depth), values, {3, 3});
    return values;
}

std::string best_figures(const Restorer& restorer, const std::vector<Example>& inputs) {
    double least_wrong = 100, best_boundary = 0;
    for (const double setting : restorer.settings) {
        RunningMean wrong, boundary;
        for (const Example& given : inputs) {
            const DepthMap restored = disparity_map(restorer.restore(given, setting));
            const Measures measures = measure_against_truth(
                restored, disparity_map(given.truth.clone().setTo(0, ~given.known)), Camera::assume(restored.size()));
            wrong.add(100 * measures[Measure::Bad1].value);
            boundary.add(measures[Measure::BoundaryF1].value);
        }
        least_wrong = std::min(least_wrong, wrong.value());
        best_boundary = std::max(best_boundary, boundary.value());
    }
    return fmt::format(" {:.1f} / {:.2f} |", least_wrong, best_boundary);
}

}  // namespace

std::string upsampling_table(const std::vector<Example>& examples, const VerifiedModel& model) {
    const auto joint_bilateral = [](const Example& given, double setting) {
        cv::Mat1f filtered;
        cv::ximgproc::jointBilateralFilter(cv::Mat3f(given.texture), smoothly_filled(given), filtered, 17,
                                           100 * setting, 4);
        return filtered;
    };
    const auto guided = [](const Example& given, double setting) {
        cv::Mat1f filtered;
        cv::ximgproc::guidedFilter(given.texture, smoothly_filled(given), filtered, cvRound(2 + 4 * setting), 30);
        return filtered;
    };
    const auto solver = [](const Example& given, double setting) {
        cv::Mat1f filtered;
        const cv::Mat1f confidence = cv::Mat1f(given.depth.valid) / 255;
        std::ostringstream its_report;
        std::streambuf* const screen = std::cout.rdbuf(its_report.rdbuf());
        cv::ximgproc::fastBilateralSolverFilter(given.texture, smoothly_filled(given), confidence, filtered, 4, 8, 8,
                                                8 * setting * setting * setting);
        std::cout.rdbuf(screen);
        return filtered;
    };
    const std::vector<Restorer> restorers{
        {"Nearest", [](const Example& given, double) { return bridged(given.depth); }},
        {"Bilinear", [](const Example& given, double) { return smoothly_filled(given); }},
        {"Joint bilateral", joint_bilateral, {0.15, 0.4, 1}},
        {"Guided", guided, {0, 0.4, 1}},
        {"Bilateral solver", solver, {0.3, 1, 2.5}},
        {"`auto`", [&](const Example& given, double) {
             return correct_depth(given.observations({}, true), {}, model).depth.inverse_depth();
         }}};

    std::array<std::vector<Example>, 3> inputs;
    for (const Example& example : examples) {
        if (example.damage != Damage::None || example.depth.encoding.kind != DepthKind::Disparity) continue;
        inputs[0].push_back(made_small(example, cv::INTER_AREA));
        inputs[1].push_back(made_small(example, cv::INTER_NEAREST_EXACT));
        inputs[2].push_back(made_sparse(example));
    }
    if (inputs[0].empty()) return "";
    std::string table = fmt::format(
        "| Wrong % / boundary F1, {} maps | An eighth, averaged | An eighth, picked | One pixel in 50 "
        "|\n|---|---|---|---|\n",
        inputs[0].size());
    for (const Restorer& restorer : restorers) {
        table += fmt::format("| {} |", restorer.name);
        for (const std::vector<Example>& given : inputs) table += best_figures(restorer, given);
        table += "\n";
    }
    return table;
}

}  // namespace depthlens::train
