#include "app/cli/command.h"
#include "core/io/depth_file.h"
#include "core/model/error.h"
#include "core/quality/comparison.h"

namespace depthlens::cli {
namespace {

class Compare : public Command {
public:
    void declare(Flags& flags) override {
        flags.number("--tolerance", tolerance_,
                     "The largest error that is not wrong, in the truth's unit. Default: 1 px of disparity, 3 % of a "
                     "distance, or 2 % of the truth's range.");
        flags.text("--rectangle", "X,Y,W,H", "Score only this part of the picture.", [this](const std::string& text) {
            std::vector<double> numbers = parse_numbers("--rectangle", text, 4);
            for (double& number : numbers) number = std::clamp(number, -1e6, 1e6);
            rectangle_ = cv::Rect2d(numbers[0], numbers[1], numbers[2], numbers[3]);
            if (rectangle_.empty()) throw InputError("--rectangle needs a positive width and height");
        });
        flags.path("-o,--output", output_, "Write the map minus the truth to this PFM.");
    }

    void run(Invocation& invocation) override {
        if (tolerance_.value_or(0) < 0) throw InputError("--tolerance must not be negative");
        invocation.protect_inputs(output_);
        const FramePtr frame = invocation.frame();
        Invocation::require(frame->view.depth != nullptr, "--depth");
        Invocation::require(frame->truth != nullptr, "--truth");

        const Comparison comparison = invocation.compute(
            [&] { return compare_with_truth(*frame->view.depth, *frame->truth, frame->view.camera, tolerance_); });
        const ErrorScores scores = invocation.compute([&] {
            return error_scores(comparison, {frame->boundary_region, rectangle_});
        });
        if (scores.pixels == 0)
            throw InputError(invocation.spec().truth, "it has no value in the region; in a mask, only white counts");
        if (!output_.empty()) write_layer(output_, {.map = comparison.error});
        Results& results = invocation.results;
        results.set("pbmp", scores.pbmp);
        results.set("rmse", scores.rmse);
        results.set("mae", scores.mae);
        results.set("missing", scores.missing);
        results.set("pixels", scores.pixels);
        results.set("unit", comparison.error->unit);
        results.set("tolerance", comparison.rule);
    }

private:
    std::optional<double> tolerance_;
    cv::Rect rectangle_;
    Path output_;
};

}  // namespace

std::unique_ptr<Command> make_compare_command() {
    return std::make_unique<Compare>();
}

}  // namespace depthlens::cli
