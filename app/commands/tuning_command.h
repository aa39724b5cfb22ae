#pragma once

#include "app/commands/command.h"
#include "app/commands/recipe_flags.h"
#include "core/base/stage_cache.h"
#include "core/pipeline/frame_scores.h"

namespace depthlens::cli {

/// Works on the first frame, with the detector's flags and perhaps a method.
class TuningCommand : public Command {
public:
    void declare(Flags& flags, Recipe& recipe) final;
    void run(Invocation& invocation) final;

protected:
    virtual void declare_own(Flags& flags) = 0;
    virtual void run_on(const EvaluationRequest& at, Invocation& invocation) = 0;

    /// The step whose options are tuned; empty for the detector.
    LayerId tuned_step() const;
    std::vector<LayerId> judged_layers(const EvaluationRequest& at);
    static void add_scores(const FrameScores& scores, Results& results);

    MethodChoice method_;
    Path chart_;
    StageCache cache_;

private:
    Recipe* recipe_ = nullptr;
};

}  // namespace depthlens::cli
