#include "core/studies/batch/batch.h"

#include <fmt/format.h>

#include "app/commands/command.h"
#include "app/commands/fit_flag.h"
#include "app/commands/recipe_flags.h"
#include "core/base/text.h"

namespace depthlens::cli {
namespace {

class Batch : public Command {
public:
    void declare(Flags& flags, Recipe& recipe) override {
        recipe_ = &recipe;
        flags.output("-o,--output", request_.output,
                     "The results: .csv or .jsonl. If it has some already, the run goes on from them.");
        flags.toggle("--restart", request_.restart, "Replace the results that are there.");
        flags.text("--shard", "K/N", "Take only every Nth pair, from the Kth on, where K is 1 to N.",
                   [this](const std::string& text) { take_shard(text); });
        flags.number("--fail-above", limit_, "End with status 1 if any pair's score is above this, or is missing.");
        flags.text("--score", "KEY",
                   "The column that --fail-above looks at, such as wrong_share or faults. Default: bpr_all.",
                   [this](const std::string& key) { score_ = key; });
        flags.toggle("--no-verdict", without_verdicts_,
                     "Leave the verdict's columns blank, which is several times faster.");
        declare_fit(flags, request_.fit);
        method_.declare(flags, "A method whose result is scored too, in the columns result_*.");
        flags.group("Options of the detector");
        declare_detector(flags, recipe);
    }

    void run(Invocation& invocation) override {
        if (!invocation.common_flags().csv.empty())
            throw InputError("a batch writes its table to -o, and takes no --csv");
        Invocation::require(invocation.loose_paths().size() == 1,
                            "one --input: a folder, or a table with the columns texture and depth");
        Invocation::require(!request_.output.empty(), "-o");
        method_.apply_to(*recipe_);
        request_.pairs = invocation.loose_paths().front();
        request_.flags = invocation.flags_alone();
        request_.recipe = *recipe_;

        request_.with_verdicts = !without_verdicts_;
        std::vector<std::string> columns = batch_columns(*recipe_);
        if (request_.with_verdicts) std::ranges::copy(verdict_columns(*recipe_), std::back_inserter(columns));
        std::ranges::copy_if(measure_columns(*recipe_), std::back_inserter(columns),
                             [](const std::string& column) { return !column.ends_with("fit"); });
        if (std::ranges::find(columns, score_) == columns.end())
            throw InputError(fmt::format("--score is '{}', but must be one of {}", score_, fmt::join(columns, ", ")));

        const auto report_failure = [](const BatchRow& row) {
            if (!row.error.empty()) fmt::print(stderr, "depthlens-cli: pair skipped: {}\n", row.error);
        };
        const BatchOutcome outcome =
            invocation.compute([&] { return run_batch(request_, invocation.context(), report_failure); });
        for (const std::string& remark : outcome.remarks) invocation.note(remark);
        const std::vector<BatchRow>& rows = outcome.rows;
        invocation.results.set("pairs", static_cast<double>(rows.size()));
        invocation.results.set("resumed", outcome.resumed);
        invocation.results.set("failed", outcome.failed());
        if (limit_) gate(rows, invocation);
    }

private:
    void take_shard(const std::string& text) {
        const size_t slash = std::min(text.find('/'), text.size());
        const auto part = parse_number(text.substr(0, slash)),
                   count = parse_number(text.substr(std::min(slash + 1, text.size())));
        if (!part || !count) throw InputError("--shard is '" + text + "', but must be like 2/8");
        request_.shard_count = whole_number(count, 1, "the N of --shard K/N", 1, 1'000'000);
        request_.shard = whole_number(part, 1, "the K of --shard K/N", 1, request_.shard_count);
    }

    void gate(const std::vector<BatchRow>& rows, Invocation& invocation) const {
        std::vector<std::string> names;
        for (const BatchRow& row : rows) {
            if (!row.numbers.contains(score_) || row.numbers.at(score_) > *limit_) names.push_back(row.name);
        }
        invocation.results.set("above", names);
        if (!names.empty())
            invocation.verdict = fmt::format("in {} of {} pairs, {} is above {} or missing; the first is {}",
                                             names.size(), rows.size(), score_, *limit_, names[0]);
    }

    Recipe* recipe_ = nullptr;
    MethodChoice method_;
    BatchRequest request_;
    bool without_verdicts_ = false;
    std::optional<double> limit_;
    std::string score_ = "bpr_all";
};

}  // namespace

std::unique_ptr<Command> make_batch_command() {
    return std::make_unique<Batch>();
}

}  // namespace depthlens::cli
