#include "core/edges/detection.h"

#include <opencv2/imgproc.hpp>

#include <cmath>

#include "core/edges/chains.h"
#include "core/model/holes.h"
#include "core/model/otsu.h"
#include "core/model/parallel.h"
#include "core/model/value_range.h"

namespace depthlens {
namespace {

constexpr double faintest_contrast = 4;  // grey levels; below it Otsu's method would split noise
constexpr double surface_step = 0.02;    // of the range: the two sides of a hole are different surfaces
constexpr double depth_levels = 2048;    // over the map's robust range; leaves room for outliers in 16 bits

struct Gradient {
    cv::Mat1s dx, dy;

    float magnitude(int x, int y) const {
        const auto gx = static_cast<float>(dx(y, x));
        const auto gy = static_cast<float>(dy(y, x));
        return std::sqrt(gx * gx + gy * gy);
    }
};

/// The Sobel response to a blurred step of height 1.
double step_response(double sigma) {
    return 4 * std::erf(1 / (sigma * std::sqrt(2.0)));
}

void blur_and_differentiate(const cv::Mat& image, double sigma, cv::Mat& dx, cv::Mat& dy) {
    const int width = 2 * cvCeil(3 * sigma) + 1;
    cv::Mat blurred;
    cv::GaussianBlur(image, blurred, {width, width}, sigma, sigma, cv::BORDER_REPLICATE);
    cv::Sobel(blurred, dx, CV_16S, 1, 0, 3, 1, 0, cv::BORDER_REPLICATE);
    cv::Sobel(blurred, dy, CV_16S, 0, 1, 3, 1, 0, cv::BORDER_REPLICATE);
}

Gradient strongest_channel(const cv::Mat3s& dx, const cv::Mat3s& dy, const Context& context) {
    Gradient gradient{cv::Mat1s(dx.size()), cv::Mat1s(dx.size())};
    parallel_blocks(dx.rows, 64, context, [&](int begin, int end) {
        for (int y = begin; y < end; ++y) {
            for (int x = 0; x < dx.cols; ++x) {
                const cv::Vec3s& gx = dx(y, x);
                const cv::Vec3s& gy = dy(y, x);
                const auto strength = [&](int c) { return gx[c] * gx[c] + gy[c] * gy[c]; };
                int best = strength(1) > strength(0) ? 1 : 0;
                best = strength(2) > strength(best) ? 2 : best;
                gradient.dx(y, x) = gx[best];
                gradient.dy(y, x) = gy[best];
            }
        }
    });
    return gradient;
}

double otsu_threshold(const Gradient& gradient, float ceiling) {
    std::vector<int> histogram(static_cast<size_t>(ceiling) + 1);
    for (int y = 0; y < gradient.dx.rows; ++y) {
        for (int x = 0; x < gradient.dx.cols; ++x)
            ++histogram[static_cast<size_t>(std::min(gradient.magnitude(x, y), ceiling))];
    }
    return otsu_split(histogram) + 1;
}

/// Moves a point to the peak of a parabola through the magnitudes across the edge.
void locate_precisely(const Gradient& gradient, EdgePoint& point) {
    const auto [x, y] = point.pixel;
    const bool across_x = std::abs(gradient.dx(y, x)) >= std::abs(gradient.dy(y, x));
    const int step_x = across_x ? 1 : 0;
    const int step_y = 1 - step_x;
    if (x < step_x || y < step_y || x + step_x >= gradient.dx.cols || y + step_y >= gradient.dx.rows) return;
    const float before = gradient.magnitude(x - step_x, y - step_y);
    const float after = gradient.magnitude(x + step_x, y + step_y);
    const float curvature = before + after - 2 * gradient.magnitude(x, y);
    if (curvature >= 0) return;
    (across_x ? point.position.x : point.position.y) += std::clamp(0.5F * (before - after) / curvature, -1.F, 1.F);
}

/// `steps` are heights: lower ones start no edge, and higher ones weigh no more in the choice of the threshold.
EdgeSet canny(const Gradient& gradient, ValueRange steps, const cv::Mat1b& allowed, const BprOptions& options,
              const Context& context) {
    const double response = step_response(options.sigma);
    const double high =
        std::max(otsu_threshold(gradient, static_cast<float>(steps.high * response)), steps.low * response);
    context.throw_if_stopped();
    cv::Mat1b pixels;
    cv::Canny(gradient.dx, gradient.dy, pixels, options.low_ratio * high, high, true);
    if (!allowed.empty()) pixels &= allowed;
    context.throw_if_stopped();
    EdgeSet edges = trace_chains(pixels);
    for (Chain& chain : edges.chains) {
        for (EdgePoint& point : chain) locate_precisely(gradient, point);
    }
    return edges;
}

}  // namespace

EdgeSet detect_texture_edges(const Texture& texture, const BprOptions& options, const Context& context) {
    cv::Mat dx, dy;
    blur_and_differentiate(texture, options.sigma, dx, dy);
    return canny(strongest_channel(dx, dy, context), {faintest_contrast, options.max_contrast}, {}, options, context);
}

EdgeSet detect_depth_edges(const DepthMap& depth, const BprOptions& options, const Context& context) {
    cv::Mat1f nearness = depth.nearness();
    const ValueRange range = robust_range(nearness, depth.valid);
    if (range.span() <= 0) return {depth.size(), {}};

    cv::Mat1b near_a_measurement;
    if (bridge_holes(nearness, depth.valid, static_cast<float>(surface_step * range.span()))) {
        cv::dilate(depth.valid, near_a_measurement, cv::Mat());
    }
    cv::Mat1s levels;
    const double gain = depth_levels / range.span();
    nearness.convertTo(levels, CV_16S, gain, -gain * range.low);
    cv::max(levels, -depth_levels, levels);
    cv::min(levels, 2 * depth_levels, levels);
    context.throw_if_stopped();

    Gradient gradient;
    blur_and_differentiate(levels, options.sigma, gradient.dx, gradient.dy);
    return canny(gradient, {options.min_step * depth_levels, 3 * depth_levels}, near_a_measurement, options, context);
}

}  // namespace depthlens
