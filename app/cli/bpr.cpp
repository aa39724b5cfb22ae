#include "app/cli/command.h"
#include "core/io/depth_file.h"
#include "core/io/image_file.h"
#include "core/model/error.h"
#include "core/pipeline/inspection.h"
#include "core/render/overlays.h"

namespace depthlens::cli {
namespace {

Detector detector_named(const std::string& name) {
    if (name == "paper") return Detector::Paper;
    if (name == "verified") return Detector::Verified;
    throw InputError("--detector is '" + name + "', but must be paper or verified");
}

class Bpr : public Command {
public:
    void declare(Flags& flags) override {
        flags.text("--detector", "paper|verified", "Which detector finds the bad pixels. Default: paper.",
                   [this](const std::string& name) { detector_ = detector_named(name); });
        flags.options(options_);
        flags.options(verified_options_);
        flags.path("--confidence", confidence_,
                   "Write the verified detector's confidence that each pixel is wrong, 0 to 1, to this PFM.");
        flags.path("--mask", mask_, "Write the bad pixels to this PNG, white on black.");
        flags.path("--overlay", overlay_, "Write the texture with matched pairs and bad pixels to this PNG.");
    }

    void run(Invocation& invocation) override {
        const BprOptions options = bpr_option_table().read(options_);
        const VerifiedOptions verified_options = verified_option_table().read(verified_options_);
        check_verified_flags();
        invocation.protect_inputs(confidence_);
        invocation.protect_inputs(mask_);
        invocation.protect_inputs(overlay_);

        const FramePtr frame = invocation.frame();
        Invocation::require(frame->view.texture != nullptr, "--texture");
        Invocation::require(frame->view.depth != nullptr, "--depth");
        StageCache cache;
        const InspectionPtr inspection = invocation.compute(
            [&] { return inspect(*frame, frame->view.depth, options, cache, invocation.context()); });
        const Misalignment& found = *inspection->misalignment;
        cv::Mat1b bad = found.bad;
        BadPointRate rate = inspection->rate;
        if (detector_ == Detector::Verified) {
            const VerificationPtr verification = invocation.compute([&] {
                return verify(*frame, frame->view.depth, verified_options, *inspection->boundary, cache,
                              invocation.context());
            });
            bad = verification->bad;
            rate = verification->rate;
            if (!confidence_.empty()) {
                write_depth(confidence_, DepthMap::from_stored(verification->confidence->values,
                                                               make_encoding(DepthKind::Relative)));
            }
        }
        if (!mask_.empty()) write_png(mask_, bad);
        if (!overlay_.empty()) write_png(overlay_, with_overlays(*frame->view.texture, {&found, bad}));
        invocation.results.set("bpr_all", rate.all);
        invocation.results.set("bpr_boundary", rate.boundary);
        invocation.results.set("bad_pixels", rate.bad_pixels);
        invocation.results.set("pairs", static_cast<double>(found.pairs.size()));
    }

private:
    void check_verified_flags() const {
        if (detector_ == Detector::Paper &&
            (!confidence_.empty() || verified_options_ != verified_option_table().values()))
            throw InputError("--confidence and --sensitivity need --detector verified");
        if (!confidence_.empty() && extension_of(confidence_) != ".pfm")
            throw InputError(confidence_, "the confidence is written as PFM; end the name in .pfm");
    }

    Detector detector_ = Detector::Paper;
    OptionValues verified_options_ = verified_option_table().values();
    OptionValues options_ = bpr_option_table().values();
    Path mask_, overlay_, confidence_;
};

}  // namespace

std::unique_ptr<Command> make_bpr_command() {
    return std::make_unique<Bpr>();
}

}  // namespace depthlens::cli
