#include "core/methods/alignment/depth_steps.h"

#include <opencv2/imgproc.hpp>

#include <numeric>

#include "core/base/bilinear.h"
#include "core/base/mask_scan.h"
#include "core/geometry/holes.h"
#include "core/geometry/stretching.h"
#include "core/methods/alignment/edge_evidence.h"
#include "core/methods/alignment/shrinking.h"

namespace depthlens {

std::vector<DepthStep> thinned(std::span<const DepthStep> steps, size_t most) {
    if (steps.size() <= most) return {steps.begin(), steps.end()};
    double total = 0;
    for (const DepthStep& step : steps) total += step.weight;
    const auto share = static_cast<float>(total / static_cast<double>(most));
    std::vector<DepthStep> kept;
    float gathered = 0;
    for (const DepthStep& step : steps) {
        gathered += std::min(step.weight, share);
        if (gathered < share) continue;
        gathered -= share;
        kept.emplace_back(step).weight = std::max(step.weight, share);
    }
    return kept;
}

cv::Size at_most(cv::Size size, double pixels) {
    const double factor = std::min(1.0, std::sqrt(pixels / size.area()));
    return {std::max(1, cvRound(size.width * factor)), std::max(1, cvRound(size.height * factor))};
}

DepthMap resampled_depth(const DepthMap& depth, cv::Size size) {
    if (size == depth.size()) return depth;
    DepthMap result = stretched(depth, size);
    result.encoding = depth.encoding;  // a disparity keeps its numbers
    return result;
}

std::vector<DepthStep> find_depth_steps(const DepthMap& depth, ValueRange span, cv::Size size, size_t most) {
    // The relative part keeps the noise of a flat wall from counting. It needs a true zero.
    const double least = std::max(span.span() / 60, depth.encoding.kind == DepthKind::Relative ? 0 : span.high / 100);
    const DepthMap source = resampled_depth(depth, at_most(depth.size(), 9.0 * size.area()));
    cv::Mat1f heights = source.inverse_depth() / least, measured, dx, dy;
    bridge_holes(heights, source.valid, 1);
    shrunk(source.valid, size).convertTo(measured, CV_32F);
    cv::medianBlur(shrunk(heights, size), heights, 3);
    cv::Mat1f smooth, magnitude;
    cv::GaussianBlur(heights, smooth, {}, 0.8);
    cv::Sobel(smooth, dx, CV_32F, 1, 0, 3, 1.0 / 8);
    cv::Sobel(smooth, dy, CV_32F, 0, 1, 3, 1.0 / 8);
    cv::magnitude(dx, dy, magnitude);

    constexpr int border = 3;
    std::vector<DepthStep> steps;
    cv::Mat1b taken = cv::Mat1b::zeros(size);
    const cv::Mat1b is_steep = magnitude >= 0.25F;
    for (int y = border; y < size.height - border; ++y) {
        for_each_set(is_steep[y], border, size.width - border, [&](int x) {
            const float own = magnitude(y, x);
            const cv::Point2f place(cv::Point(x, y)), normal(-dx(y, x) / own, -dy(y, x) / own);
            const float before = bilinear(magnitude, place - normal);
            if (own <= before) return;
            const float after = bilinear(magnitude, place + normal);
            if (own < after || bilinear(measured, place - 1.5F * normal) < 160) return;
            // A steep plane has a gradient too, but no more of it here than a little way off.
            const float slope =
                std::min(bilinear(magnitude, place - 6 * normal), bilinear(magnitude, place + 6 * normal));
            const float excess = own - slope;
            if (excess < 0.25F || excess < slope / 2) return;
            const float peak = 0.5F * (before - after) / (before + after - 2 * own);
            const float beyond = bilinear(measured, place + 2 * normal) / 255;
            steps.push_back({place + peak * normal, normal,
                             static_cast<float>(least) * bilinear(heights, place - 2.5F * normal),
                             excess / (excess + 1) * (0.6F + 0.4F * beyond), EdgeEvidence::direction_of(normal)});
            taken(y, x) = 1;
        });
    }
    // A thicket of steps says no more than one clean outline through it.
    cv::copyMakeBorder(taken, taken, 4, 4, 4, 4, cv::BORDER_REFLECT_101);
    for (DepthStep& step : steps) {
        const cv::Point pixel = step.place;
        uchar around = 0;
        for (int y = 0; y < 9; ++y)
            around = std::accumulate(&taken(pixel.y + y, pixel.x), &taken(pixel.y + y, pixel.x) + 9, around);
        step.weight /= std::sqrt(std::max(1.F, static_cast<float>(around) / 10));
    }
    return thinned(steps, most);
}

cv::Point2f resized_place(cv::Point2f place, cv::Size from, cv::Size to) {
    if (from == to) return place;
    const cv::Point2f corner = place + cv::Point2f(0.5F, 0.5F);
    const cv::Size2f old = from, now = to;
    return {corner.x * now.width / old.width - 0.5F, corner.y * now.height / old.height - 0.5F};
}

}  // namespace depthlens
