#include "core/studies/tuning/ranking.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/correlation.h"
#include "core/io/text/csv.h"
#include "core/studies/tuning/sweep.h"

namespace depthlens {
namespace {

Curve line_through(const std::vector<double>& x, const std::vector<double>& y, double correlation) {
    cv::Scalar x_mean, x_spread, y_mean, y_spread;
    cv::meanStdDev(x, x_mean, x_spread);
    cv::meanStdDev(y, y_mean, y_spread);
    Curve line;
    const auto [low, high] = std::minmax_element(x.begin(), x.end());
    for (const double at : {*low, *high})
        line.points.emplace_back(at, y_mean[0] + correlation * y_spread[0] / x_spread[0] * (at - x_mean[0]));
    return line;
}

}  // namespace

std::string Ranking::csv() const {
    std::string text = csv_line({"rank", "name", "bpr_all", "bpr_boundary", "pbmp", "wrong_share", "faults"});
    for (const Entry& entry : entries) {
        std::vector<std::string> cells{std::to_string(&entry - entries.data() + 1), csv_text(entry.name)};
        for (const char* key : {"bpr_all", "bpr_boundary", "pbmp", "wrong_share", "faults"})
            cells.push_back(csv_number(entry.scores.value_of(key)));
        text += csv_line(cells);
    }
    return text;
}

Ranking rank_layers(const Snapshot& snapshot, std::string_view by) {
    Ranking ranking;
    for (const Layer* layer : compared_layers(snapshot)) {
        if (layer->assessment && layer->assessment->misalignment)
            ranking.entries.push_back({layer->id, layer->name, scores_of(*layer)});
    }
    std::ranges::stable_sort(ranking.entries, [by](const auto& a, const auto& b) {
        const double first = a.scores.value_of(by), second = b.scores.value_of(by);
        return !std::isnan(first) && !(first >= second);
    });
    std::vector<double> rates, errors;
    Curve dots{.style = Curve::Style::Dots};
    for (Ranking::Entry& entry : ranking.entries) {
        const double error = entry.scores.value_of("pbmp");
        if (std::isnan(error) || std::isnan(entry.scores.value_of(by))) continue;
        const auto is_better = [error](const Ranking::Entry& other) { return other.scores.value_of("pbmp") < error; };
        entry.true_rank = 1 + static_cast<int>(std::ranges::count_if(ranking.entries, is_better));
        dots.points.emplace_back(rates.emplace_back(100 * entry.scores.value_of(by)), errors.emplace_back(100 * error));
        ranking.dots.push_back(entry.layer);
    }
    if (rates.empty()) return ranking;
    const std::string name = by == "bpr_all" ? "BPR" : std::string(wrong_share_label);
    ranking.scatter = {name + " in %", "Truly wrong in %", {dots}, name + " against the true error"};
    if (rates.size() < 3 || is_constant(rates) || is_constant(errors)) return ranking;
    ranking.pearson = pearson(rates, errors);
    ranking.spearman = spearman(rates, errors);
    ranking.scatter.curves.push_back(line_through(rates, errors, ranking.pearson));
    ranking.scatter.title += fmt::format(": r = {:.2f}, by rank {:.2f}", ranking.pearson, ranking.spearman);
    return ranking;
}

}  // namespace depthlens
