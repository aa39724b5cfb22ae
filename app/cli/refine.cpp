#include <fmt/format.h>

#include "app/cli/command.h"
#include "app/cli/method_flags.h"
#include "core/edges/bpr_options.h"
#include "core/io/depth_file.h"
#include "core/pipeline/method_list.h"
#include "core/pipeline/stage_cache.h"

namespace depthlens::cli {
namespace {

class Refine : public Command {
public:
    void declare(Flags& flags) override {
        std::vector<const Method*> offered;
        std::string help = "Default: auto.";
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
        flags.options(detection_);
    }

    void run(Invocation& invocation) override {
        const Method& method = method_named(method_);
        const OptionValues options = method_flags_.options_for(method);
        detection_.validate();
        Invocation::require(!output_.empty(), "-o");
        invocation.protect_inputs(output_);

        const FramePtr frame = invocation.frame();
        Invocation::require(frame->view.depth != nullptr, "--depth");
        const DepthMap& before = *frame->view.depth;
        check_depth_output(output_, before.encoding);
        StageCache cache;
        const MethodResultPtr result = invocation.compute([&] {
            return run_method(method, {*frame, frame->view.depth, detection_, cache}, options, invocation.context());
        });
        const DepthMap& after = *result->content.depth;
        write_depth(output_, after);
        invocation.results.set("method", method_);
        invocation.results.set("changed_pixels", cv::countNonZero((after.stored != before.stored) & before.valid));
        invocation.results.set("filled_pixels", cv::countNonZero(after.valid & ~before.valid));
    }

private:
    std::string method_ = "auto";
    Path output_;
    MethodFlags method_flags_;
    OptionValues detection_ = bpr_option_table().values();
};

}  // namespace

std::unique_ptr<Command> make_refine_command() {
    return std::make_unique<Refine>();
}

}  // namespace depthlens::cli
