#include <fmt/format.h>

#include "app/commands/method_command.h"
#include "core/io/writers/depth_file.h"
#include "core/pipeline/catalogue.h"
#include "core/pipeline/evaluation.h"

namespace depthlens::cli {
namespace {

class Refine : public MethodCommand {
public:
    Refine()
        : MethodCommand(
              methods_of(MethodGroup::Refine),
              {.output_help =
                   "The refined depth. A .pfm holds metres or pixels; .png, .pgm and .tif keep the input's encoding.",
               .needs_output = true}) {}

    void declare(Flags& flags, Recipe& recipe) override {
        flags.output(
            "--origin", origin_path_,
            "Write each pixel's origin to this 8-bit PNG: 0 missing, 1 kept, 2 adjusted, 3 replaced, 4 filled.");
        MethodCommand::declare(flags, recipe);
    }

    void run(Invocation& invocation) override {
        // Better to refuse now than after the depth is written.
        const std::string ending = extension_of(origin_path_);
        std::error_code absent;
        if (!ending.empty() && ending != ".png" && ending != ".mkv" &&
            !std::filesystem::is_directory(origin_path_, absent))
            throw InputError(origin_path_, "origins are written as .png, or for a sequence to a folder or an .mkv");
        origin_writer_ = invocation.writer(origin_path_);
        invocation_ = &invocation;
        MethodCommand::run(invocation);
        if (const auto writer = std::move(origin_writer_)) writer->commit();
    }

private:
    void add_results(const Invocation::Turn& turn, const Computed& computed) override {
        if (!turn.frame->first().depth) return;
        const DepthMap &before = *turn.frame->first().depth, &after = *computed.result.content.depth;
        // Unpacking can round the last bit of a number that has not changed.
        const cv::Mat1f old = before.values();
        const cv::Mat1b is_same =
            cv::Mat1f(cv::abs(values_as_written(computed.output, after) - old)) <= cv::Mat1f(cv::abs(old) * 2e-7);
        turn.results.set("changed_pixels", cv::countNonZero(before.valid & ~is_same));
        turn.results.set("filled_pixels", cv::countNonZero(after.valid & ~before.valid));
        if (!origin_writer_ && !invocation_->caller_wants("origin")) return;
        const OriginsPtr origins = origins_of(computed.step, computed.request, computed.cache);
        if (!origins && !origin_writer_) return;
        if (!origins) throw InputError(origin_path_, "the result cannot be set against its input pixel by pixel");
        if (origin_writer_) origin_writer_->write(turn.index, {.map = origins->map});
        invocation_->offer("origin", turn.index, [&] { return LayerContent{.map = origins->map}; });
        for (const Origin origin : listed_origins)
            turn.results.set(fmt::format("origin_{}", name_of(origin)), origins->count(origin));
    }

    const Invocation* invocation_ = nullptr;
    Path origin_path_;
    std::unique_ptr<SequenceWriter> origin_writer_;
};

}  // namespace

std::unique_ptr<Command> make_refine_command() {
    return std::make_unique<Refine>();
}

}  // namespace depthlens::cli
