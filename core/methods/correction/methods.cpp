#include "core/methods/correction/methods.h"

#include "core/methods/correction/correction.h"
#include "core/methods/detection/methods.h"

namespace depthlens {
namespace {

MethodResult run(const MethodInput& input, const OptionValues& options, const Context& context) {
    const Correction correction = correct_depth(*input.frame.first().texture, *input.depth,
                                                auto_option_table().read(options), built_in_verified_model(), context);
    return {{.depth = std::make_shared<DepthMap>(correction.depth)},
            {{"confidence", "Confidence of error", {.map = confidence_map(correction.uncertainty, input.depth->valid)}},
             {"changed", "Changed pixels", {.map = ScalarMap::from_mask(correction.changed)}}}};
}

}  // namespace

Method auto_method() {
    return {.id = "auto",
            .title = "Automatic correction",
            .help =
                "Replaces the pixels that the verified detector doubts, where a neighbour's depth is likely to be "
                "better, and fills holes by colour. It leaves the rest alone, so try it first.",
            .needs_texture = true,
            .defaults = auto_option_table().values(),
            .run = run};
}

}  // namespace depthlens
