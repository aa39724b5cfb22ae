#pragma once

#include <map>

#include "app/commands/command.h"
#include "app/commands/method_flags.h"
#include "core/pipeline/recipe.h"

namespace depthlens::cli {

/// A command that runs one of some methods on each frame. Its flags are the methods' options, its results are their
/// figures, -o takes the result, and --stage any other map. With a project, it runs the last result of these methods.
class MethodCommand : public Command {
public:
    /// The first method is the default; if there are several, --method chooses.
    MethodCommand(std::vector<const Method*> methods, const CommandInfo& info)
        : methods_(std::move(methods)), info_(info) {}

    void declare(Flags& flags, Recipe& recipe) override;
    void run(Invocation& invocation) override;

protected:
    /// What was computed for one frame, and from what.
    struct Computed {
        const MethodResult& result;
        const Step& step;
        const EvaluationRequest& request;
        StageCache& cache;
        const Path& output;
    };

    /// For results that are not figures. Its time is not counted.
    virtual void add_results(const Invocation::Turn& /*turn*/, const Computed& /*computed*/) {}

private:
    Step chosen_step() const;

    std::vector<const Method*> methods_;
    CommandInfo info_;
    Recipe* recipe_ = nullptr;
    std::string method_id_;
    MethodFlags method_flags_;
    Path output_, by_product_;
    std::map<std::string, Path> stages_;
};

/// For the methods of the catalogue that name this command.
std::unique_ptr<Command> make_method_command(const CommandInfo& info);

}  // namespace depthlens::cli
