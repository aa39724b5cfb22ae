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
    std::vector<std::string> keys{"bpr_all", "bpr_boundary", "pbmp", "wrong_share", "faults"}, headings{"rank", "name"};
    if (!error_key.empty() && error_key != "pbmp") keys.push_back(error_key);
    headings.insert(headings.end(), keys.begin(), keys.end());
    std::string text = csv_line(headings);
    for (const Entry& entry : entries) {
        std::vector<std::string> cells{std::to_string(&entry - entries.data() + 1), csv_text(entry.name)};
        for (const std::string& key : keys) cells.push_back(csv_number(entry.scores.value_of(key)));
        text += csv_line(cells);
    }
    return text;
}

Ranking rank_layers(const Snapshot& snapshot, std::string_view by, Yardstick against, const Context& context) {
    if (against == Yardstick::Boundary && by == "bpr_all") by = "bpr_boundary";
    std::vector<const Layer*> layers = compared_layers(snapshot);
    std::erase_if(layers, [](const Layer* layer) { return !layer->assessment || !layer->assessment->misalignment; });
    if (layers.empty()) return {};
    const TrueErrors truly = true_errors(*snapshot.frame, layers, against, context);
    Ranking ranking{.error_key = truly.key, .remarks = truly.remarks};
    for (size_t i = 0; i < layers.size(); ++i) {
        Ranking::Entry& entry = ranking.entries.emplace_back(
            Ranking::Entry{layers[i]->id, layers[i]->name, scores_of(*layers[i]), truly.values[i]});
        if (against != Yardstick::Truth)
            entry.scores.scores.push_back(
                {truly.key, truly.title, entry.name, entry.error, truly.are_shares, entry.layer});
    }
    std::ranges::stable_sort(ranking.entries, [by](const auto& a, const auto& b) {
        const double first = a.scores.value_of(by), second = b.scores.value_of(by);
        return !std::isnan(first) && !(first >= second);
    });
    std::vector<double> rates, errors;
    Curve dots{.style = Curve::Style::Dots};
    for (Ranking::Entry& entry : ranking.entries) {
        const double error = entry.error;
        if (std::isnan(error) || std::isnan(entry.scores.value_of(by))) continue;
        const auto is_better = [error](const Ranking::Entry& other) { return other.error < error; };
        entry.true_rank = 1 + static_cast<int>(std::ranges::count_if(ranking.entries, is_better));
        dots.points.emplace_back(rates.emplace_back(100 * entry.scores.value_of(by)),
                                 errors.emplace_back(truly.are_shares ? 100 * error : error));
        ranking.dots.push_back(entry.layer);
    }
    if (rates.empty()) return ranking;
    const std::string name =
        by == "wrong_share" ? std::string(wrong_share_label) : (by == "bpr_all" ? "BPR" : "Boundary BPR");
    ranking.scatter = {name + " in %",
                       truly.title,
                       {dots},
                       name + (against == Yardstick::View ? " against the view's error" : " against the true error")};
    if (rates.size() < 3 || is_constant(rates) || is_constant(errors)) return ranking;
    ranking.pearson = pearson(rates, errors);
    ranking.spearman = spearman(rates, errors);
    ranking.scatter.curves.push_back(line_through(rates, errors, ranking.pearson));
    ranking.scatter.title += fmt::format(": r = {:.2f}, by rank {:.2f}", ranking.pearson, ranking.spearman);
    return ranking;
}

}  // namespace depthlens
