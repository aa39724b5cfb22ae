#include <fmt/format.h>

#include "app/cli/command.h"
#include "app/cli/method_flags.h"
#include "core/pipeline/evaluation.h"
#include "core/pipeline/method_list.h"
#include "core/pipeline/stage_cache.h"

namespace depthlens::cli {
namespace {

class Refine : public Command {
public:
    void declare(Flags& flags, Recipe& recipe) override {
        recipe_ = &recipe;
        std::vector<const Method*> offered;
        std::string help = "Default: the project's last result with all that leads to it, or else auto.";
        for (const Method& method : methods()) {
            offered.push_back(&method);
            help += fmt::format("\n{}: {}", method.id, method.title);
        }
        flags.text("--method", "NAME", help, [this](const std::string& id) { method_ = id; });
        flags.path("-o,--output", output_,
                   "The refined depth. A .pfm holds metres or pixels; .png, .pgm and .tif keep the input's encoding.");
        flags.group("Options of the methods");
        method_flags_.declare(flags, offered);
        flags.group("Options of the detector that jbf uses");
        flags.options(recipe.detection);
    }

    void run(Invocation& invocation) override {
        EvaluationRequest request{.recipe = *recipe_};
        Step step = request.recipe.steps.empty() || !method_.empty()
                        ? new_step(method_named(method_.empty() ? "auto" : method_))
                        : request.recipe.steps.back();
        step.options = method_flags_.applied_to(*step.method, step.options);
        recipe_->detection.validate();
        Invocation::require(!output_.empty(), "-o");
        Invocation::require(invocation.first_frame()->view.depth != nullptr, "--depth");
        const auto output = invocation.writer(output_);

        request.source = invocation.source();
        StageCache cache;
        invocation.each_frame([&](const Invocation::Turn& turn) {
            request.frame = turn.frame;
            request.index = turn.index;
            cache.next_frame();
            const MethodResultPtr result =
                invocation.compute([&] { return result_of(step, request, cache, turn.context); });
            output->write(turn.index, result->content);
            const DepthMap &before = *turn.frame->view.depth, &after = *result->content.depth;
            turn.results.set("method", std::string(step.method->id));
            turn.results.set("changed_pixels", cv::countNonZero((after.stored != before.stored) & before.valid));
            turn.results.set("filled_pixels", cv::countNonZero(after.valid & ~before.valid));
        });
        output->commit();
    }

private:
    static Step new_step(const Method& method) { return {.method = &method, .options = method.defaults}; }

    Recipe* recipe_ = nullptr;
    std::string method_;
    Path output_;
    MethodFlags method_flags_;
};

}  // namespace

std::unique_ptr<Command> make_refine_command() {
    return std::make_unique<Refine>();
}

}  // namespace depthlens::cli
