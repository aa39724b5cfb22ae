#include "app/cli/method_command.h"
#include "core/pipeline/method_list.h"
#include "core/pipeline/methods/dss_methods.h"

namespace depthlens::cli {
namespace {

class Dss : public MethodCommand {
public:
    Dss() : MethodCommand({&method_named("dss")}, Output::Optional, "Write the gradient magnitude to this PFM.") {}

private:
    void add_results(const Invocation::Turn& turn, const MethodResult& result) override {
        turn.results.set("features", dss_features_in(result));
    }
};

}  // namespace

std::unique_ptr<Command> make_dss_command() {
    return std::make_unique<Dss>();
}

std::unique_ptr<Command> make_distort_command() {
    return std::make_unique<MethodCommand>(
        methods_of(MethodGroup::Distort), MethodCommand::Output::Required,
        "The damaged depth. A .pfm holds metres or pixels; .png, .pgm and .tif keep the input's encoding.");
}

}  // namespace depthlens::cli
