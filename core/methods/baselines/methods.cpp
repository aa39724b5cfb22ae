#include "core/methods/baselines/methods.h"

#include "core/methods/baselines/baselines.h"

namespace depthlens {
namespace {

const OptionTable<BaselineOptions>& baseline_option_table() {
    static const OptionTable<BaselineOptions> table{
        option(&BaselineOptions::radius, "radius", "Radius", "Reach of the filter's window.",
               {.min = 1, .max = 32, .unit = "px", .slider_max = 16}),
        option(&BaselineOptions::colour_sigma, "colour-sigma", "Colour",
               "Colour differences well above this, in grey levels, count as edges.",
               {.min = 1, .max = 255, .step = 0.5, .slider_max = 60}),
    };
    return table;
}

Method baseline_method(decltype(&guided_filter) filter, std::string_view id, std::string_view title,
                       std::string_view help) {
    const auto run = [filter](const MethodInput& input, const OptionValues& values, const Context& context) {
        const BaselineOptions options = baseline_option_table().read(values);
        return MethodResult{{.depth = std::make_shared<DepthMap>(
                                 filter(*input.frame.first().texture, *input.depth, options, context))}};
    };
    return {.id = id,
            .title = title,
            .help = help,
            .needs_texture = true,
            .defaults = baseline_option_table().values(),
            .run = run};
}

}  // namespace

Method median_method() {
    return baseline_method(
        weighted_median_filter, "median", "Weighted median (OpenCV)",
        "A baseline: each pixel takes the median depth of its neighbours, weighted by likeness of colour.");
}

Method guided_method() {
    return baseline_method(guided_filter, "guided", "Guided filter (OpenCV)",
                           "A baseline: fits the depth to the colour in each window. Smooths noise, but blurs steps.");
}

}  // namespace depthlens
