#include "app/cli/method_command.h"
#include "core/pipeline/method_list.h"

namespace depthlens::cli {

std::unique_ptr<Command> make_vqm_command() {
    return std::make_unique<MethodCommand>(std::vector{&method_named("vqm")}, MethodCommand::Output::Optional,
                                           "The 3VQM map, from 0 to 5.");
}

}  // namespace depthlens::cli
