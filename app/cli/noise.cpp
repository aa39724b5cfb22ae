#include "app/cli/method_command.h"
#include "core/pipeline/method_list.h"

namespace depthlens::cli {

std::unique_ptr<Command> make_noise_command() {
    return std::make_unique<MethodCommand>(
        std::vector{&method_named("noise")}, MethodCommand::Output::Optional,
        "The map of each pixel's sigma. Give a pattern such as sigma_%d.pfm; one file is written.");
}

}  // namespace depthlens::cli
