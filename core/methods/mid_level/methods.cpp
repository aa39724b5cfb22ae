#include "core/methods/mid_level/methods.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/methods/mid_level/mid_level.h"

namespace depthlens {
namespace {

template <bool smoothed>
MethodResult run(const MethodInput& input, const OptionValues& values, const Context& context) {
    MlhOptions options = mlh_option_table().read(values);
    options.smoothed = smoothed;
    const SideViews sides = side_views(input.frame, *input.depth, context);
    if (sides.views.empty())
        throw InputError(
            "mlh needs a second camera's image of the same size (--other-texture), at a position other than 0");
    const MlhResult found = refine_by_mid_levels(*input.frame.first().texture, *input.depth, sides, options, context);
    MethodResult result{
        .content = LayerContent{.depth = std::make_shared<DepthMap>(found.depth)},
        .stages = {{"steps", "Unit-step edges", LayerContent{.map = ScalarMap::from_mask(found.unit_steps)}},
                   {"accepted", "Accepted pixels", LayerContent{.map = ScalarMap::from_mask(found.accepted)}}},
        .figures = {{"step", "Step, px", "The disparity between the input's levels, as given or measured.", found.step},
                    {"accepted", "Accepted, %", "The share of the measured pixels that took a level in between.",
                     100.0 * cv::countNonZero(found.accepted) / std::max(cv::countNonZero(input.depth->valid), 1)}},
        .remarks = sides.remarks};
    if (found.step < 0.2)
        result.remarks.emplace_back("This map is finer than a quarter pixel already, so there is little to gain.");
    const DepthEncoding& encoding = found.depth.encoding;
    if (encoding.scale != input.depth->encoding.scale && encoding.is_integer())
        result.remarks.push_back(
            fmt::format("To hold the new levels, the result has 16 bits and the scale {:g}.", encoding.scale));
    return result;
}

}  // namespace

Method mlh_method() {
    return {.id = "mlh",
            .title = "Mid-level hypothesis",
            .help =
                "Refines whole-pixel disparity to half or quarter pixels with one or two side views, which takes the "
                "terraces out of slanted surfaces.",
            .needs_texture = true,
            .defaults = mlh_option_table().values(),
            .run = run<false>,
            .featured_stages = {"steps", "accepted"}};
}

Method smoothed_mlh_method() {
    Method method = mlh_method();
    method.id = "mlh-smooth";
    method.title = "Mid-level hypothesis, smoothed";
    method.help =
        "Ours: the mid-level hypothesis, then an average within each surface. The published method leaves a surface "
        "rough where the texture is faint; this one is for 3D.";
    method.run = run<true>;
    return method;
}

}  // namespace depthlens
