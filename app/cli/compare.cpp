#include "app/cli/command.h"

#include "core/base/error.h"
#include "core/methods/truth/comparison.h"

namespace depthlens::cli {
namespace {

class Compare : public Command {
public:
    void declare(Flags& flags, Recipe&) override {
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
        const FramePtr first = invocation.first_frame();
        Invocation::require(first->first().depth != nullptr, "--depth");
        Invocation::require(first->truth() || !invocation.spec().truth.empty(), "--truth");
        const auto output = invocation.writer(output_);

        int pixels_with_truth = 0;
        invocation.each_frame([&](const Invocation::Turn& turn) {
            const Frame& frame = *turn.frame;
            if (!frame.truth()) return;
            const Comparison comparison = invocation.compute([&] {
                return compare_with_truth(*frame.first().depth, *frame.truth(), frame.first().camera, tolerance_);
            });
            const ErrorScores scores = invocation.compute([&] {
                return error_scores(comparison, {frame.region(), rectangle_});
            });
            pixels_with_truth = std::max(pixels_with_truth, scores.pixels);
            if (output) output->write(turn.index, {.map = comparison.error});
            turn.results.set("pbmp", scores.pbmp);
            turn.results.set("rmse", scores.rmse);
            turn.results.set("mae", scores.mae);
            turn.results.set("missing", scores.missing);
            turn.results.set("pixels", scores.pixels);
            turn.results.set("unit", comparison.error->unit);
            turn.results.set("tolerance", comparison.rule);
        });
        if (pixels_with_truth == 0)
            throw InputError(invocation.spec().truth, "it has no value in the region; in a mask, only white counts");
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
