#include "app/commands/command.h"
#include "core/methods/dss/splits.h"
#include "core/studies/metrics/dss_stand_in.h"
#include "core/studies/metrics/dss_training.h"

namespace depthlens::cli {
namespace {

class TrainDss : public Command {
public:
    void declare(Flags& flags, Recipe&) override {
        flags.path("--table", table_, score_table_help);
        flags.output("-o,--output", model_, "The model, for dss --model.");
        flags.text("--inputs", "log-ratios|features",
                   "What the regressor takes: our log-ratios (the default), or the paper's 75 features as they are.",
                   [this](const std::string& name) {
                       inputs_ = static_cast<DssInputs>(place_among(dss_input_names, name, "--inputs"));
                   });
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
        InputGuard({table_}).check(invocation.common_flags().csv);
        invocation.results.set("model", model_.string());
        invocation.results.set("labels", table_.empty() ? "computed stand-in" : "opinions");
        invocation.compute([&] {
            if (table_.empty()) {
                train_on_stand_in(rooms, invocation);
            } else {
                train_dss_from_table(table_, invocation.spec(), inputs_, model_, invocation.context());
            }
            return true;
        });
    }

private:
    void train_on_stand_in(int rooms, Invocation& invocation) const {
        const Context& context = invocation.context();
        const std::vector<DssExample> examples = stand_in_examples(collections_, rooms, context.part(0, 0.95));
        invocation.results.set("examples", static_cast<double>(examples.size()));
        invocation.results.set("srcc_within_unseen_scenes",
                               unseen_scene_correlation(examples, inputs_, context.part(0.95, 1)));
        write_file(model_, encode_dss_model(train_dss(examples, DssLabels::Computed, inputs_)));
    }

    Path table_, model_;
    std::vector<Path> collections_;
    std::optional<double> rooms_;
    DssInputs inputs_ = DssInputs::LogRatios;
};

}  // namespace

std::unique_ptr<Command> make_train_dss_command() {
    return std::make_unique<TrainDss>();
}

}  // namespace depthlens::cli
