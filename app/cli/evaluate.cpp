#include <fmt/format.h>

#include "app/cli/command.h"
#include "core/io/csv.h"
#include "core/pipeline/dss_stand_in.h"
#include "core/pipeline/validation.h"
#include "core/quality/dss/splits.h"
#include "core/render/chart_svg.h"

namespace depthlens::cli {
namespace {

constexpr const char* table_help = "A table with the columns depth and score, and optionally texture, scene and std.";

Results results_of(const MetricAgreement& result) {
    const Agreement& agreement = result.agreement;
    Results row;
    row.set("metric", result.name);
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
    for (const auto& [name, a] : validation.results) {
        std::vector<std::string> cells{csv_text(name), std::to_string(a.count)};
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
        flags.path("--table", request_.table, table_help);
        flags.texts(
            "--metric", "NAME",
            "A built-in metric or a column of the table; a wrong name lists them. May be repeated. Default: all.",
            [this](const std::string& name) { request_.metrics.push_back(name); });
        flags.number("--splits", splits_, "How often DSS is trained on 80 % and tested on the rest. Default: 100.");
        flags.number("--seed", seed_, "For the splits. Default: 1.");
        flags.path("-o,--output", plot_, "Write the scatter plots to this SVG.");
    }

    void run(Invocation& invocation) override {
        Invocation::require(!request_.table.empty(), "--table");
        request_.splits = whole_number(splits_, request_.splits, "--splits", 0, 10'000);
        request_.seed = whole_number(seed_, 1, "--seed", 0, 1'000'000);
        request_.flags = invocation.spec();
        const CommonFlags& common = invocation.common_flags();
        if (!plot_.empty() && extension_of(plot_) != ".svg")
            throw InputError(plot_, "the plot's name must end in .svg");
        if (!common.csv.empty() && !common.overwrite_input) InputGuard({request_.table}).check(common.csv);

        const Validation validation =
            invocation.compute([&] { return validate_metrics(request_, invocation.context()); });
        if (validation.scatter_plots.empty())
            throw InputError(request_.table, "no metric could be judged. " + validation.remarks.front());
        if (!plot_.empty()) write_file(plot_, charts_svg(validation.scatter_plots));
        if (!common.csv.empty()) write_file(common.csv, as_csv(validation));
        for (const std::string& remark : validation.remarks) invocation.note(remark);
        if (!common.json) {
            fmt::print("{}\n", as_text(validation));
            return;
        }
        std::vector<Results> rows;
        for (const MetricAgreement& result : validation.results) rows.push_back(results_of(result));
        invocation.results.set("metrics", rows);
    }

private:
    ValidationRequest request_;
    std::optional<double> splits_, seed_;
    Path plot_;
};

class TrainDss : public Command {
public:
    void declare(Flags& flags, Recipe&) override {
        flags.path("--table", table_, table_help);
        flags.path("-o,--output", model_, "The model, for dss --model.");
        flags.group("In place of a table: computed stand-in labels, as for the built-in model");
        flags.texts("--scenes", "FOLDER", "A folder of Middlebury scenes. May be repeated.",
                    [this](const std::string& folder) { collections_.emplace_back(folder); });
        flags.number("--rooms", rooms_, "How many generated rooms to learn from. Default: 0.");
    }

    void run(Invocation& invocation) override {
        const int rooms = whole_number(rooms_, 0, "--rooms", 0, 200);
        Invocation::require(!model_.empty(), "-o");
        Invocation::require(table_.empty() == (rooms > 0 || !collections_.empty()),
                            "either --table, or --scenes and --rooms");
        invocation.results.set("model", model_.string());
        invocation.results.set("labels", table_.empty() ? "computed stand-in" : "opinions");
        invocation.compute([&] {
            if (table_.empty()) {
                train_on_stand_in(rooms, invocation);
            } else {
                train_dss_from_table(table_, invocation.spec(), model_, invocation.context());
            }
            return true;
        });
    }

private:
    void train_on_stand_in(int rooms, Invocation& invocation) const {
        const Context& context = invocation.context();
        const std::vector<DssExample> examples = stand_in_examples(collections_, rooms, context.part(0, 0.95));
        invocation.results.set("examples", static_cast<double>(examples.size()));
        invocation.results.set("srcc_within_unseen_scenes", unseen_scene_correlation(examples, context.part(0.95, 1)));
        write_file(model_, encode_dss_model(train_dss(examples, DssLabels::Computed)));
    }

    Path table_, model_;
    std::vector<Path> collections_;
    std::optional<double> rooms_;
};

}  // namespace

std::unique_ptr<Command> make_evaluate_command() {
    return std::make_unique<Evaluate>();
}

std::unique_ptr<Command> make_train_dss_command() {
    return std::make_unique<TrainDss>();
}

}  // namespace depthlens::cli
