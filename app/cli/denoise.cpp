#include "app/cli/method_command.h"
#include "core/pipeline/method_list.h"

namespace depthlens::cli {

std::unique_ptr<Command> make_denoise_command() {
    return std::make_unique<MethodCommand>(std::vector{&method_named("mcnrr"), &method_named("sbnr")},
                                           MethodCommand::Output::Required, "The denoised pictures.");
}

}  // namespace depthlens::cli
