#include "core/methods/correction/methods.h"

#include "core/base/on_demand.h"
#include "core/methods/correction/correction.h"
#include "core/methods/detection/methods.h"
#include "core/methods/upsampling/upsampling.h"

namespace depthlens {
namespace {

MethodResult run(const MethodInput& input, const OptionValues& values, const Context& context) {
    const AutoOptions options = auto_option_table().read(values);
    const Densifying densifying{.upsample = options.upsample && options.strength > 0,
                                .complete = options.fill_holes != AutoOptions::Fill::No};
    const auto densify = [&](const View& view, const DepthPtr& depth) {
        return densified(view, depth, densifying, input.cache, {context.stop});
    };
    const Observations seen = observe(input, options, context.part(0, 0.5), densify);
    const Correction correction = correct_depth(seen, options, built_in_verified_model(), context.part(0.5, 1));
    const auto confidence = [uncertainty = correction.uncertainty, valid = input.depth->valid] {
        return LayerContent{.map = confidence_map(uncertainty, valid)};
    };
    const auto changed = [before = *input.depth, after = correction.depth] {
        return LayerContent{.map = ScalarMap::from_mask(((after.stored != before.stored) & before.valid) |
                                                        (after.valid != before.valid))};
    };
    return {.content = LayerContent{.depth = std::make_shared<DepthMap>(correction.depth)},
            .stages = {{.key = "confidence", .name = "Confidence of error", .make = on_demand(confidence)},
                       {.key = "changed", .name = "Changed pixels", .make = on_demand(changed)}},
            .remarks = seen.remarks,
            .evidence = seen.used};
}

}  // namespace

Method auto_method() {
    return {
        .id = "auto",
        .title = "Automatic correction",
        .help =
            "Replaces the pixels that the verified detector doubts, where a neighbour, the second view or the other "
            "frames are likely to know better. It enlarges small depth and fills holes by colour. Try it first.",
        .needs_texture = true,
        .defaults = auto_option_table().values(),
        .run = run};
}

}  // namespace depthlens
