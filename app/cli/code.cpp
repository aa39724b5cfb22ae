#include "app/cli/method_command.h"
#include "core/pipeline/method_list.h"

namespace depthlens::cli {

std::unique_ptr<Command> make_code_command() {
    return std::make_unique<MethodCommand>(methods_of(MethodGroup::Code), MethodCommand::Output::Optional,
                                           "The decoded depth.");
}

}  // namespace depthlens::cli
