#include "app/commands/tuning_command.h"
#include "core/pipeline/presets.h"
#include "core/studies/tuning/advice.h"

namespace depthlens::cli {
namespace {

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
        if (at.frame->truth() || !tuned_step().empty() || !tuned.draws_papers_detector()) {
            const BestSettings best = invocation.compute(
                [&] { return find_best_settings(at, tuned_step(), layers, cache_, invocation.context()); });
            for (const auto& [parameter, value] : best.values) {
                set_parameter(tuned, parameter, value);
                results.set(parameter.key, value);
            }
            results.set("objective", best.after.key);
            results.set("before", best.before.value);
            results.set("after", best.after.value);
        } else {
            Invocation::require(at.frame->first().depth != nullptr, "--depth");
            const WindowAdvice advice = invocation.compute([&] {
                return suggest_window(*at.frame, *at.frame->first().depth, bpr_option_table().read(tuned.detection()));
            });
            set_parameter(tuned, {{}, "window"}, advice.window);
            results.set("window", advice.window);
            results.set("disparity_step", advice.step);
            for (const std::string& remark : advice.remarks) invocation.note(remark);
        }
        const Step* step = tuned.step(tuned_step());
        if (!preset_.empty())
            Presets().save(step ? step->method->id : tuned.detector->id, preset_, options_in(tuned, tuned_step()));
    }

    std::string preset_;
};

}  // namespace

std::unique_ptr<Command> make_tune_command() {
    return std::make_unique<Tune>();
}

}  // namespace depthlens::cli
