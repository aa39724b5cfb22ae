#include "core/methods/sharpening/sharpening.h"

#include <opencv2/imgproc.hpp>

#include <cfloat>

#include "core/base/in_bands.h"
#include "core/base/value_range.h"

namespace depthlens {
namespace {

struct Extremes {
    cv::Mat1f farthest, nearest;
};

cv::Mat1b square_of(int radius) {
    return cv::Mat1b::ones(2 * radius + 1, 2 * radius + 1);
}

Extremes extremes_of(const cv::Mat1f& values, const cv::Mat1b& valid, int radius) {
    Extremes round{values.clone(), values.clone()};
    cv::erode(round.farthest.setTo(FLT_MAX, ~valid), round.farthest, square_of(radius));
    cv::dilate(round.nearest.setTo(-FLT_MAX, ~valid), round.nearest, square_of(radius));
    return round;
}

/// `least` is the height of the lowest step.
cv::Mat1f sharpened(const cv::Mat1f& values, const cv::Mat1b& valid, int radius, double least) {
    const auto [farthest, nearest] = extremes_of(values, valid, radius);
    const Extremes wider = extremes_of(values, valid, 2 * radius), close = extremes_of(values, valid, 1);
    // Twice as far, a slope has risen twice as much, and a step no more.
    const cv::Mat1f height = nearest - farthest;
    cv::Mat1b at_step = (height > least) & (wider.nearest - wider.farthest < 1.4 * height) & valid;
    cv::dilate(at_step, at_step, square_of(radius / 2));
    const cv::Mat1b on_ramp = at_step & (height > least) & (close.nearest - close.farthest > height / (4 * radius));
    const cv::Mat1b is_near = nearest - values < values - farthest;
    cv::Mat1f result = values.clone();
    nearest.copyTo(result, on_ramp & is_near);
    farthest.copyTo(result, on_ramp & ~is_near);
    return result;
}

}  // namespace

DepthMap with_sharp_steps(const DepthMap& depth, const SharpenOptions& options, const Context& context) {
    const cv::Mat1f values = depth.inverse_depth();
    const double least = robust_range(values, depth.valid, 0.02).span() * options.least_step / 100;
    const int reach = 2 * options.radius + options.radius / 2;
    const cv::Mat1f sharp = in_bands<float>(values.size(), reach, context, [&](cv::Range rows) {
        return sharpened(values.rowRange(rows), depth.valid.rowRange(rows), options.radius, least);
    });
    return depth.with_inverse_depth(sharp, depth.valid);
}

Method sharpen_method() {
    static const OptionTable<SharpenOptions> table{
        option(&SharpenOptions::radius, "radius", "Radius", "About the width of the ramps.",
               {.min = 1, .max = 64, .unit = "px", .slider_max = 24}),
        option(&SharpenOptions::least_step, "least-step", "Step",
               "A lower step is left be. It is a share of the map's range.",
               {.min = 0.01, .max = 100, .step = 0.01, .unit = "%", .slider_max = 30})};
    const auto run = [](const MethodInput& input, const OptionValues& values, const Context& context) {
        return MethodResult{
            {.depth = std::make_shared<DepthMap>(with_sharp_steps(*input.depth, table.read(values), context))}};
    };
    return {.id = "sharpen",
            .title = "Sharpen steps",
            .help = "Puts the points that fly between two surfaces on the closer one. It needs no colour image.",
            .defaults = table.values(),
            .run = run};
}

}  // namespace depthlens
