#include "core/methods/diagnosis/methods.h"

#include <opencv2/imgproc.hpp>

#include "core/base/on_demand.h"
#include "core/methods/diagnosis/verdict.h"

namespace depthlens {
namespace {

MethodResult run_diagnose(const MethodInput& input, const OptionValues&, const Context& context) {
    const VerdictPtr verdict = diagnose(input, context);
    const auto layer_of = [backdrop = input.frame.first().texture, size = input.depth->size()](const cv::Mat1f& small) {
        auto map = std::make_shared<ScalarMap>(ScalarMap{.range = ValueRange{0, 1}, .backdrop = backdrop});
        cv::resize(small, map->values, size, 0, 0, cv::INTER_NEAREST_EXACT);
        return LayerContent{.map = map};
    };
    MethodResult result{.content = layer_of(verdict->wrong_chance),
                        .figures = {{"score", "Wrong share",
                                     "The estimated share of the measured pixels that are wrong. Lower is better.",
                                     verdict->wrong_share}}};
    for (const Finding& finding : verdict->findings) {
        result.stages.push_back(
            {.key = std::string(finding.name()),
             .name = "Where: " + std::string(finding.name()),
             .stands_alone = true,
             .make = on_demand([layer_of, where = finding.where] { return layer_of(cv::Mat1f(where) / 255); })});
        result.remarks.push_back(finding.sentence);
    }
    return result;
}

}  // namespace

Method diagnose_method() {
    return {.id = "diagnose",
            .title = "Verdict's maps",
            .help = "Makes layers of the verdict: each pixel's chance of being wrong, and where each finding is.",
            .run = run_diagnose,
            .group = MethodGroup::Score};
}

}  // namespace depthlens
