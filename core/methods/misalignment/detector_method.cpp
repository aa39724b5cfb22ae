#include "core/methods/misalignment/inspection.h"
#include "core/methods/misalignment/methods.h"

namespace depthlens {

Method paper_detector() {
    const auto run = [](const MethodInput& input, const OptionValues& values, const Context& context) {
        const InspectionPtr found =
            inspect(input.frame, input.depth, bpr_option_table().read(values), input.cache, context);
        return MethodResult{.detection = Detection{found->misalignment->bad, found->rate}};
    };
    return {.id = "paper",
            .title = "Paper's detector",
            .help = "Xiang, Yu and Chen's detector: the pixels between matched depth and texture edges.",
            .needs_texture = true,
            .defaults = bpr_option_table().values(),
            .run = run,
            .group = MethodGroup::Detect};
}

}  // namespace depthlens
