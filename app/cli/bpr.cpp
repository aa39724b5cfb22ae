#include "app/cli/command.h"
#include "core/io/image_file.h"
#include "core/model/error.h"
#include "core/pipeline/inspection.h"
#include "core/render/overlays.h"

namespace depthlens::cli {
namespace {

class Bpr : public Command {
public:
    void declare(Flags& flags) override {
        flags.text("--detector", "paper", "Which detector finds the bad pixels.", [](const std::string& name) {
            if (name != "paper") throw InputError("--detector is '" + name + "', but must be paper");
        });
        flags.options(options_);
        flags.path("--mask", mask_, "Write the bad pixels to this PNG, white on black.");
        flags.path("--overlay", overlay_, "Write the texture with matched pairs and bad pixels to this PNG.");
    }

    void run(Invocation& invocation) override {
        const BprOptions options = bpr_option_table().read(options_);
        invocation.protect_inputs(mask_);
        invocation.protect_inputs(overlay_);

        const FramePtr frame = invocation.frame();
        Invocation::require(frame->view.texture != nullptr, "--texture");
        Invocation::require(frame->view.depth != nullptr, "--depth");
        StageCache cache;
        const InspectionPtr inspection = invocation.compute(
            [&] { return inspect(*frame, frame->view.depth, options, cache, invocation.context()); });
        const Misalignment& found = *inspection->misalignment;
        if (!mask_.empty()) write_png(mask_, found.bad);
        if (!overlay_.empty()) write_png(overlay_, with_overlays(*frame->view.texture, overlay_data(*inspection)));
        invocation.results.set("bpr_all", inspection->rate.all);
        invocation.results.set("bpr_boundary", inspection->rate.boundary);
        invocation.results.set("bad_pixels", inspection->rate.bad_pixels);
        invocation.results.set("pairs", static_cast<double>(found.pairs.size()));
    }

private:
    OptionValues options_ = bpr_option_table().values();
    Path mask_, overlay_;
};

}  // namespace

std::unique_ptr<Command> make_bpr_command() {
    return std::make_unique<Bpr>();
}

}  // namespace depthlens::cli
