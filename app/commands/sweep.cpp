#include "core/studies/tuning/sweep.h"
#include "app/commands/tuning_command.h"

namespace depthlens::cli {
namespace {

class SweepCommand : public TuningCommand {
    void declare_own(Flags& flags) override {
        flags.text("--option", "NAME,...",
                   "The numeric options to sweep, one at a time. Default: the main ones, such as window,lmin,lmax,ts.",
                   [this](const std::string& text) { keys_ = parse_names(text); });
        flags.text("--values", "N,N,...", "For one option. Default: across its slider, as in the paper.",
                   [this](const std::string& text) { values_ = parse_numbers("--values", text, 0); });
        flags.text("--plot", "KEY,...", "The scores on each chart. Default: bpr_all, or a method's first.",
                   [this](const std::string& text) { plotted_ = parse_names(text); });
        method_.declare(flags, "Sweep this method's options, and score its result. Default: the detector's.");
        flags.output("-o,--output", chart_, "Write the charts to this SVG.");
    }

    void run_on(const EvaluationRequest& at, Invocation& invocation) override {
        Invocation::require(values_.empty() || keys_.size() == 1, "one --option for --values");
        if (keys_.empty()) keys_ = main_options(options_in(at.recipe, tuned_step()));
        Invocation::require(!keys_.empty(), "a method with a numeric option");
        const std::vector<LayerId> layers = judged_layers(at);
        std::vector<Sweep> sweeps;
        std::vector<Chart> charts;
        std::vector<Results> curves;
        for (const std::string& key : keys_) {
            const auto share = 1 / static_cast<double>(keys_.size()), done = share * static_cast<double>(sweeps.size());
            const Sweep& sweep = sweeps.emplace_back(invocation.compute([&] {
                return run_sweep({at, {tuned_step(), key}, values_, layers}, cache_,
                                 invocation.context().part(done, done + share));
            }));
            if (sweep.measures().empty()) throw InputError(sweep.series.at(0).points[0].failure);
            charts.push_back(sweep.chart(plotted_.empty() ? std::vector{sweep.measures().front().key} : plotted_));
            if (charts.back().curves.empty())
                throw InputError("--plot names no score of this sweep; the JSON and the CSV have their keys");
            for (const Sweep::Series& series : sweep.series) curves.push_back(results_of(sweep, series));
        }
        invocation.write_chart_and_table(chart_, charts, sweeps_as_csv(sweeps));
        invocation.results.set("curves", curves);
    }

    static Results results_of(const Sweep& sweep, const Sweep::Series& series) {
        std::vector<Results> points(sweep.values.size());
        for (size_t i = 0; i < points.size(); ++i) {
            points[i].set("value", sweep.values[i]);
            add_scores(series.points[i], points[i]);
        }
        Results curve;
        curve.set("option", sweep.parameter.key);
        curve.set("layer", series.name);
        curve.set("points", points);
        return curve;
    }

    std::vector<std::string> keys_, plotted_;
    std::vector<double> values_;
};

}  // namespace

std::unique_ptr<Command> make_sweep_command() {
    return std::make_unique<SweepCommand>();
}

}  // namespace depthlens::cli
