#include "app/cli/method_command.h"
#include "core/pipeline/catalogue.h"

// Commands that need nothing but their methods.

namespace depthlens::cli {

std::unique_ptr<Command> make_code_command() {
    return std::make_unique<MethodCommand>(methods_of(MethodGroup::Code), MethodCommand::Output::Optional,
                                           "The decoded depth.");
}

std::unique_ptr<Command> make_denoise_command() {
    return std::make_unique<MethodCommand>(std::vector{&method_named("mcnrr"), &method_named("sbnr")},
                                           MethodCommand::Output::Required, "The denoised pictures.");
}

std::unique_ptr<Command> make_judge_command() {
    return std::make_unique<MethodCommand>(
        std::vector{&method_named("judge")}, MethodCommand::Output::Optional,
        "The error of the middle view, or without one the change of depth, as .pfm.");
}

std::unique_ptr<Command> make_noise_command() {
    return std::make_unique<MethodCommand>(
        std::vector{&method_named("noise")}, MethodCommand::Output::Optional,
        "The map of each pixel's sigma. Give a pattern such as sigma_%d.pfm; one file is written.");
}

std::unique_ptr<Command> make_stereo_command() {
    return std::make_unique<MethodCommand>(methods_of(MethodGroup::Stereo), MethodCommand::Output::Required,
                                           "The first view's disparity in pixels, or its depth if the views had to be "
                                           "rectified. A .pfm keeps it exactly.");
}

std::unique_ptr<Command> make_synth_command() {
    return std::make_unique<MethodCommand>(std::vector{&method_named("synth")}, MethodCommand::Output::Optional,
                                           "The synthesized view.");
}

std::unique_ptr<Command> make_vqm_command() {
    return std::make_unique<MethodCommand>(std::vector{&method_named("vqm")}, MethodCommand::Output::Optional,
                                           "The 3VQM map, from 0 to 5.");
}

std::unique_ptr<Command> make_distort_command() {
    return std::make_unique<MethodCommand>(
        methods_of(MethodGroup::Distort), MethodCommand::Output::Required,
        "The damaged depth. A .pfm holds metres or pixels; .png, .pgm and .tif keep the input's encoding.");
}

}  // namespace depthlens::cli
