#include "core/scenes/damage/methods.h"

#include "core/scenes/damage/brush.h"
#include "core/scenes/damage/distortion.h"

namespace depthlens {
namespace {

MethodResult run_distort(const MethodInput& input, const OptionValues& values, const Context& context) {
    const DistortionOptions options = distortion_option_table().read(values);
    MethodResult result{
        {.depth = std::make_shared<DepthMap>(distorted(*input.depth, options, input.frame_number, context))}};
    if (result.content.depth->encoding != input.depth->encoding)
        result.remarks.emplace_back(
            "The new holes are stored as 0, and measured zeros as 1; open a saved copy with --invalid 0.");
    return result;
}

}  // namespace

Method distort_method() {
    return {
        .id = "distort",
        .title = "Distort",
        .help = "Damages the depth map in a known way, to see how a metric or a filter responds.",
        .defaults = distortion_option_table().values(),
        .run = run_distort,
        .group = MethodGroup::Distort,
        .command = CommandInfo{
            "distort", "Damage a depth map in a known way.",
            "The damaged depth. A .pfm holds metres or pixels; .png, .pgm and .tif keep the input's encoding.", true}};
}

Method paint_method() {
    struct Options {
        std::vector<double> strokes;
    };
    static const OptionTable<Options> table{option(&Options::strokes, "strokes", "", "The brush's strokes.")};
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
