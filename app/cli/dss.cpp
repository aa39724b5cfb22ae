#include "app/cli/method_command.h"
#include "core/methods/dss/methods.h"
#include "core/pipeline/catalogue.h"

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

}  // namespace depthlens::cli
