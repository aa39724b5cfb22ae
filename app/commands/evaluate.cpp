#include <fmt/format.h>

#include "app/commands/command.h"
#include "core/io/text/csv.h"
#include "core/studies/metrics/validation.h"

namespace depthlens::cli {
namespace {

Results results_of(const MetricAgreement& result) {
    const Agreement& agreement = result.agreement;
    Results row;
    row.set("metric", result.name);
    if (!result.distortion.empty()) row.set("distortion", result.distortion);
    row.set("items", agreement.count);
    row.set("plcc_raw", agreement.plcc_raw);
    row.set("plcc", agreement.plcc);
    row.set("srcc", agreement.srcc);
    row.set("krcc", agreement.krcc);
    row.set("rmse", agreement.rmse);
    row.set("mae", agreement.mae);
    row.set("outlier_ratio", agreement.outlier_ratio);
    return row;
}

std::string as_csv(const Validation& validation) {
    std::string csv = csv_line(validation.headings);
    for (const MetricAgreement& result : validation.results) {
        const Agreement& a = result.agreement;
        std::vector<std::string> cells{csv_text(result.title()), std::to_string(a.count)};
        for (const double value : {a.plcc_raw, a.plcc, a.srcc, a.krcc, a.rmse, a.mae, a.outlier_ratio})
            cells.push_back(csv_number(value));
        csv += csv_line(cells);
    }
    return csv;
}

/// The rows under their headings, in columns.
std::string as_text(const Validation& validation) {
    size_t widest = validation.headings.front().size();
    for (const auto& row : validation.rows) widest = std::max(widest, row.front().size());
    const auto line = [&](const std::vector<std::string>& row) {
        return fmt::format("{:{}} {:>9}\n", row.front(), widest, fmt::join(row.begin() + 1, row.end(), " "));
    };
    std::string text = line(validation.headings);
    for (const auto& row : validation.rows) text += line(row);
    return text;
}

class Evaluate : public Command {
public:
    void declare(Flags& flags, Recipe&) override {
        flags.path("--table", request_.table, score_table_help);
        flags.texts(
            "--metric", "NAME",
            "A built-in metric or a column of the table; a wrong name lists them. May be repeated. Default: all.",
            [this](const std::string& name) { request_.metrics.push_back(name); });
        flags.number("--splits", splits_, "How often DSS is trained on 80 % and tested on the rest. Default: 100.");
        flags.number("--seed", seed_, "For the splits. Default: 1.");
        flags.output("-o,--output", plot_, "Write the scatter plots to this SVG.");
    }

    void run(Invocation& invocation) override {
        Invocation::require(!request_.table.empty(), "--table");
        request_.splits = whole_number(splits_, request_.splits, "--splits", 0, 10'000);
        request_.seed = whole_number(seed_, 1, "--seed", 0, 1'000'000);
        request_.flags = invocation.spec();
        const CommonFlags& common = invocation.common_flags();
        invocation.check_chart_and_table(plot_);
        if (!common.overwrite_input) InputGuard({request_.table}).check(common.csv);

        const Validation validation =
            invocation.compute([&] { return validate_metrics(request_, invocation.context()); });
        if (validation.scatter_plots.empty())
            throw InputError(request_.table, "no metric could be judged. " + validation.remarks.front());
        invocation.write_chart_and_table(plot_, validation.scatter_plots, as_csv(validation));
        for (const std::string& remark : validation.remarks) invocation.note(remark);
        if (!common.json) {
            fmt::print("{}\n", as_text(validation));
            return;
        }
        std::vector<Results> rows, by_distortion;
        for (const MetricAgreement& result : validation.results)
            (result.distortion.empty() ? rows : by_distortion).push_back(results_of(result));
        invocation.results.set("metrics", rows);
        invocation.results.set("distortions", by_distortion);
    }

private:
    ValidationRequest request_;
    std::optional<double> splits_, seed_;
    Path plot_;
};

}  // namespace

std::unique_ptr<Command> make_evaluate_command() {
    return std::make_unique<Evaluate>();
}

}  // namespace depthlens::cli
