#include "core/methods/baselines/baselines.h"

#include <opencv2/ximgproc/edge_filter.hpp>
#include <opencv2/ximgproc/weighted_median_filter.hpp>

#include <algorithm>
#include <utility>
#include <vector>

#include "core/base/in_bands.h"
#include "core/data/levels.h"
#include "core/geometry/holes.h"

namespace depthlens {
namespace {

constexpr float surface_step = 8;  // levels

/// OpenCV's filters would read a hole as a distance.
cv::Mat1f bridged(const Levels& levels, const DepthMap& depth) {
    cv::Mat1f values = levels.values().clone();
    bridge_holes(values, depth.valid, surface_step);
    return values;
}

std::vector<cv::Point> offsets_nearest_first(int radius) {
    std::vector<cv::Point> offsets;
    for (int y = -radius; y <= radius; ++y) {
        for (int x = -radius; x <= radius; ++x) offsets.emplace_back(x, y);
    }
    std::ranges::stable_sort(offsets, [](cv::Point a, cv::Point b) { return a.dot(a) < b.dot(b); });
    return offsets;
}

/// OpenCV's median knows 256 values. Gives each pixel the exact level of the closest one that has its median's value.
cv::Mat1f restore_precision(const cv::Mat1b& medians, const cv::Mat1b& rounded, const cv::Mat1f& exact, int radius,
                            const Context& context) {
    const std::vector<cv::Point> offsets = offsets_nearest_first(radius);
    const cv::Rect frame({}, exact.size());
    cv::Mat1f result(exact.size());
    parallel_blocks(exact.rows, 8, context, [&](int begin, int end) {
        for (cv::Point pixel(0, begin); pixel.y < end; ++pixel.y) {
            for (pixel.x = 0; pixel.x < exact.cols; ++pixel.x) {
                const auto found = std::ranges::find_if(offsets, [&](cv::Point offset) {
                    return frame.contains(pixel + offset) && rounded(pixel + offset) == medians(pixel);
                });
                result(pixel) = found != offsets.end() ? exact(pixel + *found) : static_cast<float>(medians(pixel));
            }
        }
    });
    return result;
}

}  // namespace

DepthMap weighted_median_filter(const Texture& texture, const DepthMap& depth, const BaselineOptions& options,
                                const Context& context) {
    const Levels levels(depth);
    const cv::Mat1f exact = bridged(levels, depth);
    cv::Mat rounded, medians;
    exact.convertTo(rounded, CV_8U);
    context.report(0.05);
    // The filter clusters the colours from a random start: make that the same on every call.
    const cv::RNG random = std::exchange(cv::theRNG(), cv::RNG());
    cv::ximgproc::weightedMedianFilter(texture, rounded, medians, options.radius, options.colour_sigma);
    cv::theRNG() = random;
    return levels.to_map(restore_precision(medians, rounded, exact, options.radius, context.part(0.9, 1)));
}

DepthMap guided_filter(const Texture& texture, const DepthMap& depth, const BaselineOptions& options,
                       const Context& context) {
    const Levels levels(depth);
    const cv::Mat1f exact = bridged(levels, depth);
    cv::Mat1f filtered = in_bands<float>(exact.size(), 2 * options.radius, context, [&](cv::Range rows) {
        cv::Mat band;
        cv::ximgproc::guidedFilter(texture.rowRange(rows), exact.rowRange(rows), band, options.radius,
                                   options.colour_sigma * options.colour_sigma);
        return band;
    });
    if (depth.encoding.bits == 8 || depth.encoding.kind == DepthKind::Level) {
        cv::max(filtered, 0, filtered);  // the filter overshoots at steps
        cv::min(filtered, 255, filtered);
    }
    return levels.to_map(std::move(filtered));
}

}  // namespace depthlens
