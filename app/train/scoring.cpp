#include "app/train/scoring.h"

#include <fmt/format.h>
#include <opencv2/ximgproc/weighted_median_filter.hpp>

#include <cmath>
#include <map>

#include "core/base/correlation.h"
#include "core/base/running_mean.h"
#include "core/geometry/holes.h"
#include "core/methods/baselines/baselines.h"
#include "core/methods/misalignment/misalignment.h"

namespace depthlens::train {
namespace {

double correlation(const std::vector<double>& a, const std::vector<double>& b) {
    return a.size() < 6 ? NAN : pearson(a, b);
}

double count(const cv::Mat& mask) {
    return cv::countNonZero(mask);
}

struct Detections {
    RunningMean flagged, precision, recall;
    std::vector<double> rates, error_rates;

    void add(const Example& example, const cv::Mat1b& bad) {
        const cv::Mat1b wrong = example.errors_of(example.depth) & example.depth.valid;
        const double hits = count(bad & wrong), alarms = count(bad & example.known);
        flagged.add(100 * alarms / count(example.known));
        precision.add(hits / alarms);
        recall.add(hits / count(wrong));
        rates.push_back(count(bad));
        error_rates.push_back(count(wrong));
    }
};

/// One scene's maps of one kind.
struct Tally {
    Detections verified, paper;
    RunningMean wrong_before, wrong_after_auto, wrong_after_median;
};

/// OpenCV's filter knows no holes, so they are bridged first.
DepthMap weighted_median(const Example& example) {
    cv::Mat1f inverse_depth = example.depth.inverse_depth(), filtered;
    bridge_holes(inverse_depth, example.depth.valid, example.tolerance);
    cv::theRNG() = cv::RNG();  // it clusters the colours from random centres
    cv::ximgproc::weightedMedianFilter(example.texture, inverse_depth, filtered, BaselineOptions().radius,
                                       BaselineOptions().colour_sigma);
    return example.depth.with_inverse_depth(filtered, cv::Mat1b(inverse_depth.size(), 255));
}

std::string row(Damage damage, const std::map<std::string, Tally>& scenes) {
    std::array<RunningMean, 11> columns;
    int maps = 0;
    for (const auto& [scene, tally] : scenes) {
        const Detections &ours = tally.verified, &paper = tally.paper;
        const std::array figures{ours.flagged.value(),
                                 paper.flagged.value(),
                                 ours.precision.value(),
                                 paper.precision.value(),
                                 ours.recall.value(),
                                 paper.recall.value(),
                                 correlation(ours.rates, ours.error_rates),
                                 correlation(paper.rates, paper.error_rates),
                                 tally.wrong_before.value(),
                                 tally.wrong_after_auto.value(),
                                 tally.wrong_after_median.value()};
        for (size_t i = 0; i < figures.size(); ++i) columns[i].add(figures[i]);
        maps += tally.wrong_before.count;
    }
    const auto pair = [&](size_t i) {
        const bool meaningless = columns[i].count == 0 || (damage == Damage::None && i > 0);
        return meaningless ? "" : fmt::format("{:.2f} / {:.2f}", columns[i].value(), columns[i + 1].value());
    };
    return fmt::format("| {} | {} | {} | {} | {} | {} | {:.2f} | {:.2f} / {:.2f} |\n",
                       damage_names.at(static_cast<size_t>(damage)), maps, pair(0), pair(2), pair(4), pair(6),
                       columns[8].value(), columns[9].value(), columns[10].value());
}

}  // namespace

std::string score_table(const std::vector<Example>& examples, const VerifiedModel& model,
                        const VerifiedOptions& detection, const AutoOptions& correction) {
    std::map<Damage, std::map<std::string, Tally>> tallies;
    for (const Example& example : examples) {
        Tally& tally = tallies[example.damage][example.scene];
        const Correction corrected = correct_depth(example.texture, example.depth, correction, model);
        tally.verified.add(example,
                           bad_pixels_of(confidence_of(corrected.uncertainty, example.depth.valid), detection));
        tally.paper.add(example, find_misalignment(example.texture, example.depth).bad);
        const auto wrong = [&](const DepthMap& map) {
            return 100 * count(example.errors_of(map)) / count(example.known);
        };
        tally.wrong_before.add(wrong(example.depth));
        tally.wrong_after_auto.add(wrong(corrected.depth));
        tally.wrong_after_median.add(wrong(weighted_median(example)));
    }
    std::string table =
        "| Maps | Count | Flagged %, ours / paper | Precision | Recall | r | Wrong % | After auto / median |\n"
        "|---|---|---|---|---|---|---|---|\n";
    for (const auto& [damage, scenes] : tallies) table += row(damage, scenes);
    return table;
}

}  // namespace depthlens::train
