#include <fmt/format.h>

#include "app/cli/command.h"
#include "app/cli/recipe_flags.h"

#include "core/pipeline/method.h"
#include "core/pipeline/tuning/advice.h"
#include "core/pipeline/tuning/presets.h"
#include "core/pipeline/tuning/ranking.h"

namespace depthlens::cli {
namespace {

void add_scores(const FrameScores& scores, Results& results) {
    for (const Score& score : scores.scores) results.set(score.key, score.value);
    if (!scores.failure.empty()) results.set("error", scores.failure);
}

/// Works on the first frame, with the detector's flags and perhaps a method.
class TuningCommand : public Command {
public:
    void declare(Flags& flags, Recipe& recipe) final {
        recipe_ = &recipe;
        declare_own(flags);
        flags.group("Options of the detector");
        declare_detector(flags, recipe);
    }

    void run(Invocation& invocation) final {
        method_.apply_to(*recipe_);
        EvaluationRequest at = invocation.first_request(*recipe_);
        at.thoroughness = Thoroughness::DrawnOnly;
        invocation.check_chart_and_table(chart_);
        if (at.source->frame_count() > 1)
            invocation.note("Only the first frame is used; choose another with --frames.");
        run_on(at, invocation);
    }

protected:
    virtual void declare_own(Flags& flags) = 0;
    virtual void run_on(const EvaluationRequest& at, Invocation& invocation) = 0;

    /// The step whose options are tuned; empty for the detector.
    LayerId tuned_step() const {
        return method_.was_given() && !recipe_->steps.empty() ? recipe_->steps.back().id : "";
    }

    std::vector<LayerId> judged_layers(const EvaluationRequest& at) {
        if (!tuned_step().empty()) return {tuned_step()};
        Invocation::require(at.frame->view.texture && (at.frame->view.depth || !at.recipe.steps.empty()),
                            "--texture and --depth");
        const Snapshot snapshot = evaluate(at, cache_);
        std::vector<LayerId> ids;
        for (const Layer* layer : rival_layers(snapshot)) ids.push_back(layer->id);
        return ids;
    }

    MethodChoice method_;
    Path chart_;
    StageCache cache_;

private:
    Recipe* recipe_ = nullptr;
};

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
        flags.path("-o,--output", chart_, "Write the charts to this SVG.");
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
        curve.set("option", sweep.knob.key);
        curve.set("layer", series.name);
        curve.set("points", points);
        return curve;
    }

    std::vector<std::string> keys_, plotted_;
    std::vector<double> values_;
};

class Tune : public TuningCommand {
    void declare_own(Flags& flags) override {
        method_.declare(flags, "Search this method's options. Default: the detector's.");
        flags.text("--save-preset", "NAME", "Keep the result as a preset.",
                   [this](const std::string& name) { preset_ = name; });
    }

    void run_on(const EvaluationRequest& at, Invocation& invocation) override {
        const std::vector<LayerId> layers = judged_layers(at);
        Recipe tuned = at.recipe;
        Results& results = invocation.results;
        if (at.frame->truth || !tuned_step().empty() || tuned.detector != Detector::Paper) {
            const BestSettings best = invocation.compute(
                [&] { return find_best_settings(at, tuned_step(), layers, cache_, invocation.context()); });
            for (const auto& [knob, value] : best.values) {
                turn(tuned, knob, value);
                results.set(knob.key, value);
            }
            results.set("objective", best.after.key);
            results.set("before", best.before.value);
            results.set("after", best.after.value);
        } else {
            Invocation::require(at.frame->view.depth != nullptr, "--depth");
            const WindowAdvice advice = invocation.compute([&] {
                return suggest_window(*at.frame, *at.frame->view.depth, bpr_option_table().read(tuned.detection));
            });
            turn(tuned, {{}, "window"}, advice.window);
            results.set("window", advice.window);
            results.set("disparity_step", advice.step);
            for (const std::string& remark : advice.remarks) invocation.note(remark);
        }
        const Step* step = tuned.step(tuned_step());
        if (!preset_.empty())
            Presets().save(step ? step->method->id : name_of(tuned.detector), preset_, options_in(tuned, tuned_step()));
    }

    std::string preset_;
};

class Rank : public TuningCommand {
    void declare_own(Flags& flags) override {
        flags.path("-o,--output", chart_, "Write BPR against the true error to this SVG.");
    }

    void run_on(const EvaluationRequest& at, Invocation& invocation) override {
        Invocation::require(at.frame->view.texture && at.frame->view.depth, "--texture and --depth");
        Invocation::require(chart_.empty() || at.frame->truth, "--truth for its chart");
        const Ranking ranking =
            invocation.compute([&] { return rank_layers(evaluate(at, cache_, invocation.context())); });
        std::vector<Results> maps;
        for (const Ranking::Entry& entry : ranking.entries) {
            Results& map = maps.emplace_back();
            map.set("name", entry.name);
            add_scores(entry.scores, map);
            if (entry.true_rank > 0) map.set("true_rank", entry.true_rank);
        }
        invocation.write_chart_and_table(chart_, {ranking.scatter}, ranking.csv());
        invocation.results.set("maps", maps);
        invocation.results.set("pearson", ranking.pearson);
        invocation.results.set("spearman", ranking.spearman);
    }
};

}  // namespace

std::unique_ptr<Command> make_sweep_command() {
    return std::make_unique<SweepCommand>();
}

std::unique_ptr<Command> make_tune_command() {
    return std::make_unique<Tune>();
}

std::unique_ptr<Command> make_rank_command() {
    return std::make_unique<Rank>();
}

}  // namespace depthlens::cli
