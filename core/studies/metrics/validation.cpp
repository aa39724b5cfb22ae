#include "core/studies/metrics/validation.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "core/base/text.h"
#include "core/io/writers/sequence_writer.h"
#include "core/methods/dss/splits.h"
#include "core/studies/metrics/item_metrics.h"

namespace depthlens {
namespace {

bool contains(const std::vector<std::string>& names, const std::string& name) {
    return std::ranges::any_of(names, [&](const std::string& n) { return to_lower(n) == to_lower(name); });
}

/// Every metric on offer. The built-in ones have no values yet.
std::vector<MetricColumn> offered(const ScoreTable& table) {
    std::vector<std::string> taken = built_in_metrics();
    std::vector<MetricColumn> all;
    if (!table.items.front().depth.empty()) {
        for (const std::string& name : taken) all.push_back({name, {}});
    }
    for (MetricColumn column : table.metrics) {
        while (contains(taken, column.name)) column.name += " (table)";
        taken.push_back(column.name);
        all.push_back(column);
    }
    return all;
}

std::vector<std::string> names_of(const std::vector<MetricColumn>& columns) {
    std::vector<std::string> names;
    for (const MetricColumn& column : columns) names.push_back(column.name);
    return names;
}

std::vector<MetricColumn> chosen(const ScoreTable& table, const ValidationRequest& request) {
    std::vector<MetricColumn> columns = offered(table);
    if (columns.empty()) throw InputError(request.table, "it has neither a column 'depth' nor a column of a metric");
    const std::vector<std::string> names = names_of(columns);
    for (const std::string& name : request.metrics) {
        if (!contains(names, name))
            throw InputError(fmt::format("there is no metric '{}'; choose from {}. {}", name, fmt::join(names, ", "),
                                         fmt::join(table.remarks, " ")));
    }
    if (!request.metrics.empty())
        std::erase_if(columns, [&](const MetricColumn& column) { return !contains(request.metrics, column.name); });
    return columns;
}

struct Measurements {
    std::vector<MetricColumn> columns;
    std::vector<DssExample> examples;      ///< if DSS is among the columns
    std::vector<double> deviations;        ///< of the examples
    std::vector<std::string> distortions;  ///< of the examples
};

/// Fills in the built-in metrics. A failure leaves NaN and a remark.
void measure(const ScoreTable& table, const InputSpec& flags, Measurements& found, std::vector<std::string>& remarks,
             const Context& context) {
    std::vector<MetricColumn*> wanted;
    for (MetricColumn& column : found.columns) {
        if (column.values.empty()) wanted.push_back(&column);
        column.values.resize(table.items.size(), NAN);
    }
    if (wanted.empty()) return;
    std::map<std::string, std::vector<int>> failures;
    for (size_t i = 0; i < table.items.size(); ++i) {
        context.report(static_cast<double>(i) / static_cast<double>(table.items.size()));
        const ScoredItem& item = table.items[i];
        FrameSourcePtr source;
        try {
            source = open_item(item, flags);
        } catch (const InputError& error) {
            failures[error.what()].push_back(item.line);
            continue;
        }
        for (MetricColumn* column : wanted) {
            try {
                if (column->name == "dss") {
                    found.examples.push_back(dss_example(*source, item, {context.stop}));
                    found.deviations.push_back(item.deviation);
                    found.distortions.push_back(item.distortion);
                    column->values[i] = built_in_dss_model().predict(found.examples.back().frames);
                } else {
                    column->values[i] = measure_item(source, column->name, {context.stop});
                }
            } catch (const InputError& error) {
                failures[column->name + ": " + error.what()].push_back(item.line);
            }
        }
    }
    for (const auto& [cause, lines] : failures) {
        const std::string where = lines.size() > 10 ? fmt::format("{} lines from line {} on", lines.size(), lines[0])
                                                    : fmt::format("line {}", fmt::join(lines, ", "));
        remarks.push_back(fmt::format("Left out {}: {}", where, cause));
    }
}

/// On the items for which both `values` and `also` are known.
Agreement agreement_on(const ScoreTable& table, const std::vector<double>& values, const std::vector<double>& also) {
    std::vector<double> metric, scores, deviations;
    for (size_t i = 0; i < values.size(); ++i) {
        if (std::isnan(values[i]) || std::isnan(also[i])) continue;
        metric.push_back(values[i]);
        scores.push_back(table.items[i].score);
        deviations.push_back(table.items[i].deviation);
    }
    return agreement_of(metric, scores, deviations);
}

/// In the order in which they first appear. A single kind is none, and a great many are strengths and not kinds.
std::vector<std::string> distortions_in(const ScoreTable& table) {
    constexpr size_t most_kinds = 30;
    std::vector<std::string> kinds;
    for (const ScoredItem& item : table.items) {
        if (!item.distortion.empty() && !contains(kinds, item.distortion)) kinds.push_back(item.distortion);
        if (kinds.size() > most_kinds) return {};
    }
    return kinds.size() > 1 ? kinds : std::vector<std::string>();
}

/// NaN for the items of other kinds.
std::vector<double> only(const std::string& distortion, const ScoreTable& table) {
    std::vector<double> marks;
    for (const ScoredItem& item : table.items) marks.push_back(item.distortion == distortion ? 0 : NAN);
    return marks;
}

Chart scatter_plot(const ScoreTable& table, const std::vector<double>& values, const MetricAgreement& result) {
    const std::vector<std::string> kinds = distortions_in(table);
    std::vector<Curve> curves;
    Curve fit{"Fit"};
    double low = INFINITY, high = -INFINITY;
    for (size_t i = 0; i < values.size(); ++i) {
        if (std::isnan(values[i])) continue;
        const std::string name = contains(kinds, table.items[i].distortion) ? table.items[i].distortion : "Items";
        auto dots = std::ranges::find(curves, name, &Curve::name);
        if (dots == curves.end()) dots = curves.insert(dots, {name, {}, Curve::Style::Dots});
        dots->points.emplace_back(values[i], table.items[i].score);
        low = std::min(low, values[i]);
        high = std::max(high, values[i]);
    }
    for (int i = 0; i <= 100; ++i) {
        const double x = std::lerp(low, high, i / 100.0);
        fit.points.emplace_back(x, result.agreement.fit(x));
    }
    for (Curve& dots : curves) {
        if (contains(kinds, dots.name))
            dots.name += fmt::format(", SRCC {:.2f}", agreement_on(table, values, only(dots.name, table)).srcc);
    }
    curves.push_back(fit);
    return {result.name, table.score_name, curves, result.name};
}

void add_f_tests(const ScoreTable& table, const std::vector<MetricColumn>& columns, std::vector<std::string>& remarks,
                 const Context& context) {
    for (auto a = columns.begin(); a != columns.end(); ++a) {
        for (auto b = a + 1; b != columns.end(); ++b) {
            context.throw_if_stopped();
            const Agreement of_a = agreement_on(table, a->values, b->values),
                            of_b = agreement_on(table, b->values, a->values);
            const FTest test = f_test(of_a, of_b);
            if (std::isnan(test.ratio)) continue;
            const auto [better, worse] = of_a.rmse <= of_b.rmse ? std::pair(a, b) : std::pair(b, a);
            remarks.push_back(
                fmt::format("F-test at 95 %: {} is {}significantly better than {} (F = {:.4g}, critical {:.4g}).",
                            better->name, test.significant() ? "" : "not ", worse->name, test.ratio, test.critical));
        }
    }
}

std::string title_of(const MetricColumn& column) {
    return column.name == "dss" ? "dss (computed stand-in)" : column.name;
}

std::string retrained_title(DssInputs inputs, std::string_view how) {
    return fmt::format("dss retrained{}, split {}", inputs == DssInputs::Features ? " on the paper's features" : "",
                       how);
}

constexpr std::array both_inputs{DssInputs::LogRatios, DssInputs::Features};

/// Table III of the DSS paper: DSS is trained and tested within the kind.
void add_distortion(const std::string& kind, const ScoreTable& table, const Measurements& found,
                    const ValidationRequest& request, Validation& validation, const Context& context) {
    for (const MetricColumn& column : found.columns)
        validation.results.push_back({title_of(column), agreement_on(table, column.values, only(kind, table)), kind});
    std::vector<DssExample> examples;
    std::vector<double> deviations;
    for (size_t i = 0; i < found.examples.size() && request.splits > 0; ++i) {
        if (found.distortions[i] != kind) continue;
        examples.push_back(found.examples[i]);
        deviations.push_back(found.deviations[i]);
    }
    for (const DssInputs inputs : both_inputs) {
        const Agreement median =
            split_agreement(examples, deviations, SplitBy::Item, inputs, request.splits, request.seed, {context.stop});
        if (median.count > 0) validation.results.push_back({retrained_title(inputs, "at random"), median, kind});
    }
}

void add_splits(const Measurements& found, const ValidationRequest& request, Validation& validation,
                const Context& context) {
    const bool has_scenes = std::ranges::none_of(found.examples, [](const DssExample& e) { return e.scene.empty(); });
    const size_t before = validation.results.size();
    double done = 0;
    for (const DssInputs inputs : both_inputs) {
        for (const auto& [by, how] : {std::pair(SplitBy::Item, "at random"), {SplitBy::Scene, "by scene"}}) {
            done += 0.25;
            if (by == SplitBy::Scene && !has_scenes) continue;
            const Agreement median = split_agreement(found.examples, found.deviations, by, inputs, request.splits,
                                                     request.seed, context.part(done - 0.25, done));
            if (median.count > 0)
                validation.results.push_back({retrained_title(inputs, how), median});
            else if (inputs == both_inputs.front())
                validation.remarks.push_back(
                    fmt::format("There is too little to split {}: a test part needs three items.", how));
        }
    }
    if (!has_scenes)
        validation.remarks.emplace_back("To split by scene too, give every row a name in a column 'scene'.");
    if (validation.results.size() == before) return;
    validation.remarks.push_back(fmt::format(
        "Retrained rows are medians of {} splits, 80 % to train and 20 % to test. Random splits put a scene on both "
        "sides, and so flatter the metric.",
        request.splits));
}

void tabulate(Validation& validation) {
    validation.headings = {"Metric", "Items", "PLCC raw", "PLCC", "SRCC", "KRCC", "RMSE", "MAE", "Outliers"};
    validation.heading_help = {
        "What is compared with the table's scores.",
        "How many rows were compared; for splits, how many were in a test part.",
        "Pearson's linear correlation. It is negative if the metric falls as the score rises.",
        "Pearson's correlation after the logistic fit. Nearer to 1 is better.",
        "Spearman's rank correlation. Farther from 0 is better.",
        "Kendall's rank correlation, tau-b. Farther from 0 is better.",
        "Root mean square error after the fit, in the scores' unit. Lower is better.",
        "Mean absolute error after the fit, in the scores' unit. Lower is better.",
        "The share of items that the fit misses by more than twice their 'std'. It needs that column."};
    for (const MetricAgreement& result : validation.results) {
        const Agreement& a = result.agreement;
        std::vector<std::string> row{result.title(), std::to_string(a.count)};
        for (const double value : {a.plcc_raw, a.plcc, a.srcc, a.krcc, a.rmse, a.mae, a.outlier_ratio})
            row.push_back(std::isnan(value) ? "-" : fmt::format("{:.4f}", value));
        validation.rows.push_back(row);
    }
}

}  // namespace

std::vector<std::string> available_metrics(const Path& table) {
    return names_of(offered(read_score_table(table)));
}

Validation validate_metrics(const ValidationRequest& request, const Context& context) {
    const ScoreTable table = read_score_table(request.table);
    if (table.items.size() < 3) throw InputError(request.table, "a correlation needs at least three rows with a score");
    Validation validation{.remarks = table.remarks};
    Measurements found{chosen(table, request)};
    const bool retrains = request.splits > 0 && contains(names_of(found.columns), "dss");
    const double share = retrains ? 0.6 : 1;
    measure(table, request.flags, found, validation.remarks, context.part(0, share));
    for (const MetricColumn& column : found.columns) {
        const auto& [name, values] = column;
        context.throw_if_stopped();
        const MetricAgreement result{title_of(column), agreement_on(table, values, values)};
        validation.results.push_back(result);
        if (std::isnan(result.agreement.rmse)) {
            validation.remarks.push_back(name + " has fewer than three values, and cannot be judged.");
            continue;
        }
        if (std::isnan(result.agreement.srcc))
            validation.remarks.push_back(name + " has no correlation: its values, or the scores, are all the same.");
        validation.scatter_plots.push_back(scatter_plot(table, values, result));
    }
    add_f_tests(table, found.columns, validation.remarks, context);
    if (retrains) add_splits(found, request, validation, context.part(share, 1));
    for (const std::string& kind : distortions_in(table))
        add_distortion(kind, table, found, request, validation, context);
    tabulate(validation);
    return validation;
}

}  // namespace depthlens
