#include "app/train/scoring.h"

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "core/base/running_mean.h"
#include "core/methods/baselines/baselines.h"

namespace depthlens::train {
namespace {

using Tally = std::array<RunningMean, 7>;

struct Bin {
    double pixels = 0, wrong = 0;
};

/// By uncertainty.
using Histogram = std::array<Bin, 256>;

double count(const cv::Mat& mask) {
    return cv::countNonZero(mask);
}

void add_to(Histogram& histogram, const cv::Mat1b& uncertainty, const cv::Mat1b& wrong, const cv::Mat1b& counted) {
    for (int y = 0; y < counted.rows; ++y) {
        for (int x = 0; x < counted.cols; ++x) {
            if (!counted(y, x)) continue;
            Bin& bin = histogram[uncertainty(y, x)];
            ++bin.pixels;
            bin.wrong += wrong(y, x) ? 1 : 0;
        }
    }
}

/// The mean, over the wrong pixels, of the precision among those that are doubted at least as much.
double average_precision(const Histogram& histogram) {
    Bin so_far;
    double sum = 0;
    for (auto bin = histogram.rbegin(); bin != histogram.rend(); ++bin) {
        so_far = {so_far.pixels + bin->pixels, so_far.wrong + bin->wrong};
        if (bin->wrong > 0) sum += bin->wrong * so_far.wrong / so_far.pixels;
    }
    return sum / so_far.wrong;
}

std::string reliability_table(const std::array<Histogram, 2>& pooled) {
    std::string text =
        "| Confidence up to | 0.1 | 0.2 | 0.3 | 0.4 | 0.5 | 0.6 | 0.7 | 0.8 | 0.9 | 1 | Calibration error "
        "|\n|---|---|---|---|---|---|---|---|---|---|---|---|\n";
    for (size_t views = 0; views < pooled.size(); ++views) {
        std::array<Bin, 10> tenths{};
        std::array<double, 10> expected{};
        for (size_t level = 0; level < 256; ++level) {
            const Bin& bin = pooled[views][level];
            Bin& tenth = tenths[level * 10 / 256];
            tenth = {tenth.pixels + bin.pixels, tenth.wrong + bin.wrong};
            expected[level * 10 / 256] += bin.pixels * static_cast<double>(level) / 255;
        }
        std::string row;
        double pixels = 0, error = 0;
        for (size_t i = 0; i < tenths.size(); ++i) {
            row += tenths[i].pixels > 0 ? fmt::format(" {:.2f} |", tenths[i].wrong / tenths[i].pixels) : " |";
            pixels += tenths[i].pixels;
            error += std::abs(tenths[i].wrong - expected[i]);
        }
        if (pixels > 0)
            text += fmt::format("| Share wrong, {} |{} {:.3f} |\n", views == 0 ? "one view" : "two views", row,
                                error / pixels);
    }
    return text;
}

}  // namespace

std::string score_table(const std::vector<Example>& examples, const VerifiedModel& model,
                        const VerifiedOptions& detection, const AutoOptions& correction) {
    std::map<std::string, Tally> tallies;
    std::array<Histogram, 2> pooled{};
    for (const Example& example : examples) {
        const auto wrong_share = [&](const DepthMap& map) {
            const cv::Mat1b counted = example.known & example.depth.valid;
            return 100 * count(example.errors_of(map) & counted) / count(counted);
        };
        const double after_median = wrong_share(weighted_median_filter(example.texture, example.depth));
        for (const bool two_views : {false, true}) {
            if (two_views && example.side.empty()) continue;
            const EvidenceOptions evidence{.second_view = two_views};
            const Observations seen = example.observations(evidence);
            const Correction corrected =
                correct_depth(example.recorded ? example.observations(evidence, true) : seen, correction, model);
            const cv::Mat1b uncertainty = uncertainty_of(seen, model);
            const cv::Mat1b counted = example.known & example.depth.valid,
                            wrong = example.errors_of(example.depth) & counted;
            const cv::Mat1b flagged = bad_pixels_of(confidence_of(uncertainty, counted), detection);
            Histogram histogram{};
            for (Histogram* into : {&histogram, &pooled.at(two_views ? 1 : 0)})
                add_to(*into, uncertainty, wrong, counted);
            const std::array figures{average_precision(histogram),
                                     100 * count(flagged) / count(counted),
                                     count(flagged & wrong) / count(flagged),
                                     count(flagged & wrong) / count(wrong),
                                     wrong_share(example.depth),
                                     wrong_share(corrected.depth),
                                     after_median};
            Tally& tally =
                tallies[fmt::format("{}, {} | {}", example.collection,
                                    damage_names.at(static_cast<size_t>(example.damage)), two_views ? 2 : 1)];
            for (size_t i = 0; i < figures.size(); ++i) tally[i].add(figures[i]);
        }
    }
    std::string text =
        "| Maps | Views | Count | Average precision | Flagged % | Precision | Recall | Wrong % | After auto | After "
        "the median |\n|---|---|---|---|---|---|---|---|---|---|\n";
    for (const auto& [name, tally] : tallies) {
        text += fmt::format("| {} | {} |", name, tally[1].count);
        for (const RunningMean& column : tally)
            text += column.count > 0 ? fmt::format(" {:.2f} |", column.value()) : " |";
        text += "\n";
    }
    return text + "\n" + reliability_table(pooled);
}

}  // namespace depthlens::train
