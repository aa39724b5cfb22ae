#include "app/cli/method_command.h"
#include "core/pipeline/method_list.h"

namespace depthlens::cli {

std::unique_ptr<Command> make_judge_command() {
    return std::make_unique<MethodCommand>(
        std::vector{&method_named("judge")}, MethodCommand::Output::Optional,
        "The error of the middle view, or without one the change of depth, as .pfm.");
}

}  // namespace depthlens::cli
