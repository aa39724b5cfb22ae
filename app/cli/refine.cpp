#include "app/cli/method_command.h"
#include "core/pipeline/catalogue.h"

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

private:
    void add_results(const Invocation::Turn& turn, const MethodResult& result) override {
        if (!turn.frame->first().depth) return;
        const DepthMap &before = *turn.frame->first().depth, &after = *result.content.depth;
        turn.results.set("changed_pixels", cv::countNonZero((after.values() != before.values()) & before.valid));
        turn.results.set("filled_pixels", cv::countNonZero(after.valid & ~before.valid));
    }
};

}  // namespace

std::unique_ptr<Command> make_refine_command() {
    return std::make_unique<Refine>();
}

}  // namespace depthlens::cli
