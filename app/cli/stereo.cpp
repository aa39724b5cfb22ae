#include "app/cli/method_command.h"
#include "core/pipeline/method_list.h"

namespace depthlens::cli {

std::unique_ptr<Command> make_stereo_command() {
    return std::make_unique<MethodCommand>(methods_of(MethodGroup::Stereo), MethodCommand::Output::Required,
                                           "The first view's disparity in pixels, or its depth if the views had to be "
                                           "rectified. A .pfm keeps it exactly.");
}

}  // namespace depthlens::cli
