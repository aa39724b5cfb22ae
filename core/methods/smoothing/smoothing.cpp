#include "core/methods/smoothing/smoothing.h"

#include "core/base/in_bands.h"

namespace depthlens {
namespace {

/// Neighbours count only in opposite pairs, so that a slope is not bent beside a step, a hole or the border.
cv::Mat1f smoothed_along_rows(const cv::Mat1f& values, int radius, float step) {
    cv::Mat1f result(values.size());
    for (int y = 0; y < values.rows; ++y) {
        const float* row = values[y];
        for (int x = 0; x < values.cols; ++x) {
            float sum = 0, count = 1;
            for (int i = 1; i <= std::min({radius, x, values.cols - 1 - x}); ++i) {
                const float left = row[x - i] - row[x], right = row[x + i] - row[x];
                const bool on_surface = std::abs(left) <= step && std::abs(right) <= step;
                sum += on_surface ? left + right : 0;
                count += on_surface ? 2 : 0;
            }
            result(y, x) = row[x] + sum / count;
        }
    }
    return result;
}

}  // namespace

DepthMap smoothed_within_surfaces(const DepthMap& depth, const SmoothOptions& options, const Context& context) {
    cv::Mat1f values = depth.inverse_depth();
    const auto step = static_cast<float>(robust_range(values, depth.valid, 0.02).span() * options.least_step / 100);
    values.setTo(NAN, ~depth.valid);
    const auto smoothed = [&](cv::Range rows) {
        cv::Mat1f band = values.rowRange(rows);
        for (int round = 0; round < 4; ++round) band = cv::Mat(smoothed_along_rows(band, options.radius, step).t());
        return band;
    };
    return depth.with_inverse_depth(in_bands<float>(values.size(), 2 * options.radius, context, smoothed), depth.valid);
}

Method smooth_method() {
    static const OptionTable<SmoothOptions> table{
        option(&SmoothOptions::least_step, "least-step", "Step",
               "A larger difference is another surface, and is kept. It is a share of the map's range.",
               {.min = 0.01, .max = 100, .step = 0.01, .unit = "%", .slider_max = 30}),
        option(&SmoothOptions::radius, "radius", "Radius", "Reach of the average.",
               {.min = 1, .max = 32, .unit = "px", .slider_max = 16})};
    const auto run = [](const MethodInput& input, const OptionValues& values, const Context& context) {
        return MethodResult{
            {.depth = std::make_shared<DepthMap>(smoothed_within_surfaces(*input.depth, table.read(values), context))}};
    };
    return {.id = "smooth",
            .title = "Smooth surfaces",
            .help =
                "Takes noise and terraces out of each surface, and keeps the steps between surfaces. It needs no "
                "colour image.",
            .defaults = table.values(),
            .run = run};
}

}  // namespace depthlens
