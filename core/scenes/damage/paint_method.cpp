#include "core/scenes/damage/methods.h"

#include "core/scenes/damage/brush.h"

namespace depthlens {

Method paint_method() {
    const auto run = [](const MethodInput& input, const OptionValues&, const Context& context) {
        return MethodResult{
            {.depth = std::make_shared<DepthMap>(painted(*input.depth, strokes_from(input.list), context))}};
    };
    return {.id = "paint",
            .title = "Painted depth",
            .help = "A copy of the depth with the brush's strokes on it.",
            .run = run,
            .group = MethodGroup::Paint,
            .list_option = ListOption{"strokes", "The brush's strokes."}};
}

}  // namespace depthlens
