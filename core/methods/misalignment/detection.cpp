#include "core/methods/misalignment/detection.h"

#include <opencv2/imgproc.hpp>

#include <cmath>
#include <span>

#include "core/base/otsu.h"
#include "core/base/parallel.h"
#include "core/base/value_range.h"
#include "core/geometry/holes.h"
#include "core/methods/misalignment/chains.h"
#include "core/methods/misalignment/hysteresis.h"

namespace depthlens {
namespace {

constexpr double faintest_contrast = 4;  // grey levels; below it Otsu's method would split noise
constexpr double surface_step = 0.02;    // of the range: the two sides of a hole are different surfaces
constexpr double depth_levels = 2048;    // over the map's robust range; leaves room for outliers in 16 bits

/// The Sobel response to a blurred step of height 1.
double step_response(double sigma) {
    return 4 * std::erf(1 / (sigma * std::sqrt(2.0)));
}

/// Moves a point to the peak of a parabola through the magnitudes across the edge.
void locate_precisely(const Gradient& gradient, EdgePoint& point) {
    const auto [x, y] = point.pixel;
    // Which way an edge runs cannot be foreseen, so it is a factor and no branch.
    const int step_x = static_cast<int>(std::abs(gradient.values(y, x)[0]) >= std::abs(gradient.values(y, x)[1])),
              step_y = 1 - step_x;
    if ((x < step_x) | (y < step_y) | (x + step_x >= gradient.values.cols) | (y + step_y >= gradient.values.rows))
        return;
    const float before = gradient.magnitude(x - step_x, y - step_y);
    const float after = gradient.magnitude(x + step_x, y + step_y);
    const float curvature = before + after - 2 * gradient.magnitude(x, y);
    if (curvature >= 0) return;
    point.position +=
        cv::Point2f(cv::Point(step_x, step_y)) * std::clamp(0.5F * (before - after) / curvature, -1.F, 1.F);
}

/// `steps` are heights: lower ones start no edge, and higher ones weigh no more in the choice of the threshold.
EdgeSet canny(const Gradient& gradient, ValueRange steps, const cv::Mat1b& allowed, const BprOptions& options,
              const Context& context) {
    const double response = step_response(options.sigma);
    const std::vector<int> histogram = gradient.histogram(static_cast<int>(steps.high * response), {context.stop});
    const double high = std::max(otsu_split(histogram) + 1.0, steps.low * response);
    cv::Mat1b pixels = linked_peaks(gradient, options.low_ratio * high, high, {context.stop});
    if (!allowed.empty()) pixels &= allowed;
    context.throw_if_stopped();
    EdgeSet edges = trace_chains(pixels);
    parallel_blocks(static_cast<int>(edges.chains.size()), 256, {context.stop}, [&](int begin, int end) {
        for (int chain = begin; chain < end; ++chain) {
            // The points lie all over a picture that is larger than the cache.
            for (const EdgePoint& point : edges.chains[std::min(chain + 2, end - 1)])
                __builtin_prefetch(&gradient.values(point.pixel));
            for (EdgePoint& point : edges.chains[chain]) locate_precisely(gradient, point);
        }
    });
    return edges;
}

}  // namespace

EdgeSet detect_texture_edges(const Texture& texture, const BprOptions& options, const Context& context) {
    const Gradient gradient =
        gradient_of(texture.size(), options.sigma, context, [&](cv::Range rows) { return texture.rowRange(rows); });
    return canny(gradient, {faintest_contrast, options.max_contrast}, {}, options, context);
}

EdgeSet detect_depth_edges(const DepthMap& depth, const BprOptions& options, const Context& context) {
    cv::Mat1f inverse_depth = depth.inverse_depth();
    const ValueRange range = robust_range(inverse_depth, depth.valid);
    if (range.span() <= 0) return {depth.size(), {}};

    cv::Mat1b near_a_measurement;
    if (bridge_holes(inverse_depth, depth.valid, static_cast<float>(surface_step * range.span()))) {
        cv::dilate(depth.valid, near_a_measurement, cv::Mat());
    }
    const double gain = depth_levels / range.span();
    const Gradient gradient = gradient_of(depth.size(), options.sigma, context, [&](cv::Range rows) {
        cv::Mat1s levels;
        inverse_depth.rowRange(rows).convertTo(levels, CV_16S, gain, -gain * range.low);
        for (short& level : std::span(levels[0], levels.total()))
            level = std::clamp(level, static_cast<short>(-depth_levels), static_cast<short>(2 * depth_levels));
        return levels;
    });
    return canny(gradient, {options.min_step * depth_levels, 3 * depth_levels}, near_a_measurement, options, context);
}

}  // namespace depthlens
