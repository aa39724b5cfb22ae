#include "app/cli/method_command.h"
#include "core/pipeline/method_list.h"

namespace depthlens::cli {

std::unique_ptr<Command> make_synth_command() {
    return std::make_unique<MethodCommand>(std::vector{&method_named("synth")}, MethodCommand::Output::Optional,
                                           "The synthesized view.");
}

}  // namespace depthlens::cli
