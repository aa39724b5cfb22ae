#include "app/commands/tuning_command.h"

#include "core/studies/tuning/sweep.h"

namespace depthlens::cli {

void TuningCommand::declare(Flags& flags, Recipe& recipe) {
    recipe_ = &recipe;
    declare_own(flags);
    flags.group("Options of the detector");
    declare_detector(flags, recipe);
}

void TuningCommand::run(Invocation& invocation) {
    method_.apply_to(*recipe_);
    EvaluationRequest at = invocation.first_request(*recipe_);
    at.thoroughness = Thoroughness::DrawnOnly;
    invocation.check_chart_and_table(chart_);
    if (at.source->frame_count() > 1) invocation.note("Only the first frame is used; choose another with --frames.");
    run_on(at, invocation);
}

LayerId TuningCommand::tuned_step() const {
    return method_.was_given() && !recipe_->steps.empty() ? recipe_->steps.back().id : "";
}

std::vector<LayerId> TuningCommand::judged_layers(const EvaluationRequest& at) {
    if (!tuned_step().empty()) return {tuned_step()};
    Invocation::require(at.frame->first().texture && (at.frame->first().depth || !at.recipe.steps.empty()),
                        "--texture and --depth");
    const Snapshot snapshot = evaluate(at, cache_);
    std::vector<LayerId> ids;
    for (const Layer* layer : compared_layers(snapshot)) ids.push_back(layer->id);
    return ids;
}

void TuningCommand::add_scores(const FrameScores& scores, Results& results) {
    for (const Score& score : scores.scores) results.set(score.key, score.value);
    if (!scores.failure.empty()) results.set("error", scores.failure);
}

}  // namespace depthlens::cli
