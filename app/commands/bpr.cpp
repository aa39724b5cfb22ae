#include "app/commands/command.h"
#include "app/commands/recipe_flags.h"
#include "core/methods/misalignment/inspection.h"
#include "core/pipeline/evaluation.h"

namespace depthlens::cli {
namespace {

class Bpr : public Command {
public:
    void declare(Flags& flags, Recipe& recipe) override {
        recipe_ = &recipe;
        declare_detector(flags, recipe);
        flags.output("--mask", mask_, "Write the bad pixels to this PNG, white on black.");
        flags.output("--overlay", overlay_, "Write the texture with matched pairs and bad pixels to this PNG.");
        flags.output("--confidence", confidence_,
                     "Write the verified detector's chance that each pixel is wrong to this PFM.");
    }

    void run(Invocation& invocation) override {
        for (const auto& [detector, options] : recipe_->detector_settings) options.validate();
        const FramePtr first = invocation.first_frame();
        Invocation::require(first->first().texture != nullptr, "--texture");
        Invocation::require(first->first().depth != nullptr, "--depth");
        const auto mask = invocation.writer(mask_), overlay = invocation.writer(overlay_),
                   confidence = invocation.writer(confidence_);

        EvaluationRequest request{
            .recipe = *recipe_, .source = invocation.source(), .thoroughness = Thoroughness::DrawnOnly};
        StageCache cache;
        invocation.each_frame([&](const Invocation::Turn& turn) {
            const Frame& frame = *turn.frame;
            request.frame = turn.frame;
            request.index = turn.index;
            cache.next_frame();
            const AssessmentPtr found =
                invocation.compute([&] { return assessment_of(depth_layer, request, cache, turn.context); });
            const MapPtr& chance = found->detections.at(found->detector).confidence;
            if (confidence && !chance) throw InputError("--confidence needs --detector verified");
            if (mask) mask->write(turn.index, {.map = ScalarMap::from_mask(found->bad())});
            if (overlay)
                overlay->write(turn.index, {.picture = std::make_shared<Texture>(
                                                with_overlays(*frame.first().texture, found->overlay_data()))});
            if (confidence) confidence->write(turn.index, {.map = chance});
            invocation.offer("mask", turn.index,
                             [&] { return LayerContent{.map = ScalarMap::from_mask(found->bad())}; });
            if (chance) invocation.offer("chance", turn.index, [&] { return LayerContent{.map = chance}; });
            turn.results.set("bpr_all", found->rate().all);
            turn.results.set("bpr_boundary", found->rate().boundary);
            turn.results.set("boundary_region", std::string(name_of(boundary_region_of(frame))));
            turn.results.set("bad_pixels", found->rate().bad_pixels);
            turn.results.set("pairs", static_cast<double>(found->misalignment->pairs.size()));
            invocation.report_evidence(*found->drawn, turn.results);
        });
        for (const auto* writer : {&mask, &overlay, &confidence}) {
            if (*writer) (*writer)->commit();
        }
    }

private:
    Recipe* recipe_ = nullptr;
    Path mask_, overlay_, confidence_;
};

}  // namespace

std::unique_ptr<Command> make_bpr_command() {
    return std::make_unique<Bpr>();
}

}  // namespace depthlens::cli
