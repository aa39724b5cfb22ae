#include "app/commands/command.h"

#include <fmt/format.h>

#include <map>

#include "app/commands/confidence_files.h"
#include "app/commands/fit_flag.h"
#include "core/base/error.h"
#include "core/drawing/chart_svg.h"
#include "core/methods/truth/measures.h"
#include "core/pipeline/confidence.h"

namespace depthlens::cli {
namespace {

class Compare : public Command {
public:
    void declare(Flags& flags, Recipe& recipe) override {
        recipe_ = &recipe;
        flags.number("--tolerance", tolerance_,
                     "The largest error that is not wrong, in the truth's unit. Default: 1 px of disparity, 3 % of a "
                     "distance, or 2 % of the truth's range.");
        flags.text("--rectangle", "X,Y,W,H", "Score only this part of the picture.", [this](const std::string& text) {
            std::vector<double> numbers = parse_numbers("--rectangle", text, 4);
            for (double& number : numbers) number = std::clamp(number, -1e6, 1e6);
            rectangle_ = cv::Rect2d(numbers[0], numbers[1], numbers[2], numbers[3]);
            if (rectangle_.empty()) throw InputError("--rectangle needs a positive width and height");
        });
        declare_fit(flags, fit_);
        flags.output("-o,--output", output_, "Write the map minus the truth to this PFM.");
        flags.path("--confidence", confidence_,
                   "A map to judge in place of the verified detector's confidence. As in what bpr writes, a higher "
                   "value is more likely wrong.");
        flags.toggle("--high-is-right", high_is_right_, "In --confidence, a higher value is more likely right.");
        flags.output("--sparsification", curve_file_,
                     "Write the confidence's sparsification curve to this .svg or .csv.");
    }

    void run(Invocation& invocation) override {
        if (tolerance_.value_or(0) < 0) throw InputError("--tolerance must not be negative");
        request_ = {.frame = invocation.first_frame(), .recipe = *recipe_, .source = invocation.source()};
        Invocation::require(request_.frame->first().depth != nullptr, "--depth");
        Invocation::require(request_.frame->truth() || !invocation.spec().truth.empty(), "--truth");
        check_confidence_flags(invocation);
        const auto output = invocation.writer(output_);

        bool has_pixels = false;
        invocation.each_frame([&](const Invocation::Turn& turn) {
            const Frame& frame = *turn.frame;
            if (!frame.truth()) return;
            const Region region{frame.region(), rectangle_};
            has_pixels |= cv::countNonZero(region.pixels(frame.size()) & frame.truth()->valid) > 0;
            const std::optional<Comparison> comparison = invocation.compute([&] { return comparison_of(frame); });
            if (comparison && output) output->write(turn.index, {.map = comparison->error});
            if (comparison)
                invocation.offer("difference", turn.index, [&] { return LayerContent{.map = comparison->error}; });
            add_errors(comparison, region, turn, invocation);
            add_measures(region, turn, invocation);
            add_sparsification(comparison, region, turn, invocation);
        });
        if (!has_pixels)
            throw InputError(invocation.spec().truth, "it has no value in the region; in a mask, only white counts");
        write_curve(invocation);
    }

private:
    void check_confidence_flags(Invocation& invocation) const {
        Invocation::require(!high_is_right_ || !confidence_.empty(), "--confidence for --high-is-right");
        if (!confidence_.empty() && !invocation.common_flags().overwrite_input) {
            for (const Path& output : {output_, curve_file_, invocation.common_flags().csv})
                InputGuard({confidence_}).check(output);
        }
        if (curve_file_.empty()) return;
        if (extension_of(curve_file_) != ".svg" && extension_of(curve_file_) != ".csv")
            throw InputError(curve_file_, "the curve's name must end in .svg or .csv");
        if (curve_file_.lexically_normal() == invocation.common_flags().csv.lexically_normal())
            throw InputError(curve_file_, "two outputs have this name; give each its own");
        Invocation::require(request_.frame->first().texture || !confidence_.empty(),
                            "--texture or --confidence for --sparsification");
        invocation.guard().check(curve_file_);
    }

    /// Nothing for kinds that only a fit relates, if one was chosen and no output needs the errors.
    std::optional<Comparison> comparison_of(const Frame& frame) const {
        try {
            return compare_with_truth(*frame.first().depth, *frame.truth(), frame.first().camera, tolerance_);
        } catch (const InputError& error) {
            if (fit_ == Fit::Auto || fit_ == Fit::None)
                throw InputError(error.what() + std::string(", or choose a --fit"));
            if (!output_.empty() || !curve_file_.empty() || !confidence_.empty()) throw;
            return std::nullopt;
        }
    }

    static void add_errors(const std::optional<Comparison>& comparison, const Region& region,
                           const Invocation::Turn& turn, Invocation& invocation) {
        const ErrorScores scores = invocation.compute([&] {
            if (comparison) return error_scores(*comparison, region);
            const cv::Mat1b known = region.pixels(turn.frame->size()) & turn.frame->truth()->valid;
            const int pixels = cv::countNonZero(known);
            return ErrorScores{pixels, NAN, NAN, NAN,
                               1.0 * cv::countNonZero(known & ~turn.frame->first().depth->valid) / pixels};
        });
        if (!comparison)
            invocation.note("No pbmp, rmse, mae or auc. They take no fit, and the two maps are of different kinds.");
        turn.results.set("pbmp", scores.pbmp);
        turn.results.set("rmse", scores.rmse);
        turn.results.set("mae", scores.mae);
        turn.results.set("missing", scores.missing);
        turn.results.set("pixels", scores.pixels);
        turn.results.set("unit", std::string(unit_of(turn.frame->truth()->encoding.kind)));
        turn.results.set("tolerance", comparison ? comparison->rule : "");
    }

    void add_measures(const Region& region, const Invocation::Turn& turn, Invocation& invocation) const {
        const View& view = turn.frame->first();
        const Measures measures = invocation.compute(
            [&] { return measure_against_truth(*view.depth, *turn.frame->truth(), view.camera, fit_, region); });
        turn.results.set("fit", std::string(name_of(measures.fit)));
        std::map<std::string_view, std::vector<std::string_view>> lacking;  // by the reason
        for (const Measure measure : all_measures) {
            turn.results.set(std::string(info_of(measure).key), measures[measure].value);
            if (std::isnan(measures[measure].value)) lacking[measures[measure].why_not].push_back(info_of(measure).key);
        }
        for (const auto& [reason, keys] : lacking)
            invocation.note(fmt::format("No {}. {}", fmt::join(keys, ", "), reason));
    }

    /// Empty if there is neither a file nor a texture for the detector.
    cv::Mat1f doubt_of(const Invocation::Turn& turn, Invocation& invocation) {
        if (!confidence_.empty()) {
            const cv::Mat1f values =
                read_confidence(confidence_file(confidence_, *request_.source, turn.index), turn.frame->size());
            return high_is_right_ ? cv::Mat1f(-values) : values;
        }
        request_.frame = turn.frame;
        request_.index = turn.index;
        cache_.next_frame();
        const MapPtr chance =
            invocation.compute([&] { return chance_of_being_wrong(depth_layer, request_, cache_, turn.context); });
        if (!chance) invocation.note("No auc. It needs --texture for the verified detector, or --confidence.");
        return chance ? chance->values : cv::Mat1f();
    }

    void add_sparsification(const std::optional<Comparison>& comparison, const Region& region,
                            const Invocation::Turn& turn, Invocation& invocation) {
        const cv::Mat1f doubt = comparison ? doubt_of(turn, invocation) : cv::Mat1f();
        const Sparsification& found = curves_.emplace_back(invocation.compute(
            [&] { return doubt.empty() ? Sparsification() : sparsify(doubt, *comparison, region); }));
        turn.results.set("auc", found.auc);
        turn.results.set("auc_optimal", found.auc_optimal);
        turn.results.set("auc_random", found.auc_random);
    }

    void write_curve(Invocation& invocation) const {
        const Sparsification mean = mean_sparsification(curves_);
        if (!confidence_.empty() && mean.auc > 1.01 * mean.auc_random)
            invocation.note(fmt::format(
                "The confidence does worse than a random order. If it runs the other way, {} --high-is-right.",
                high_is_right_ ? "leave out" : "add"));
        if (curve_file_.empty()) return;
        if (mean.curve.empty())
            throw InputError(curve_file_, "there is no curve, as no pixel has both a value and a truth");
        write_file(curve_file_,
                   extension_of(curve_file_) == ".svg" ? charts_svg({mean.chart()}) : sparsification_csv(mean));
    }

    Recipe* recipe_ = nullptr;
    std::optional<double> tolerance_;
    cv::Rect rectangle_;
    Fit fit_ = Fit::Auto;
    Path output_, confidence_, curve_file_;
    bool high_is_right_ = false;

    EvaluationRequest request_;
    StageCache cache_;
    std::vector<Sparsification> curves_;  ///< of each frame
};

}  // namespace

std::unique_ptr<Command> make_compare_command() {
    return std::make_unique<Compare>();
}

}  // namespace depthlens::cli
