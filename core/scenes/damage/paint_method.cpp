#include "core/scenes/damage/methods.h"

#include "core/scenes/damage/brush.h"

namespace depthlens {

Method paint_method() {
    struct Options {
        std::vector<double> strokes;
    };
    static const OptionTable<Options> table{{&Options::strokes, {.key = "strokes", .help = "The brush's strokes."}}};
    const auto run = [](const MethodInput& input, const OptionValues& values, const Context& context) {
        return MethodResult{{.depth = std::make_shared<DepthMap>(
                                 painted(*input.depth, strokes_from(table.read(values).strokes), context))}};
    };
    return {.id = "paint",
            .title = "Painted depth",
            .help = "A copy of the depth with the brush's strokes on it.",
            .defaults = table.values(),
            .run = run,
            .group = MethodGroup::Paint};
}

}  // namespace depthlens
