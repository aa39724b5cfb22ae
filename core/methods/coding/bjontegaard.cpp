#include "core/methods/coding/bjontegaard.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace depthlens {
namespace {

using Points = std::vector<cv::Point2d>;

/// Fritsch and Butland's slope at point `i`, of points whose x increases.
double slope_at(const Points& points, size_t i) {
    const auto width = [&](size_t k) { return points[k + 1].x - points[k].x; };
    const auto rise = [&](size_t k) { return (points[k + 1].y - points[k].y) / width(k); };
    const size_t last = points.size() - 1;
    if (last == 1) return rise(0);
    if (i > 0 && i < last) {
        if (rise(i - 1) * rise(i) <= 0) return 0;
        const double before = 2 * width(i) + width(i - 1), after = width(i) + 2 * width(i - 1);
        return (before + after) / (before / rise(i - 1) + after / rise(i));
    }
    const size_t end = i == 0 ? 0 : last - 1, inner = i == 0 ? 1 : last - 2;
    const double slope =
        ((2 * width(end) + width(inner)) * rise(end) - width(end) * rise(inner)) / (width(end) + width(inner));
    if (slope * rise(end) <= 0) return 0;
    return std::abs(slope) > 3 * std::abs(rise(end)) ? 3 * rise(end) : slope;
}

double integral(const Points& points, double from, double to) {
    double sum = 0;
    for (size_t i = 0; i + 1 < points.size(); ++i) {
        const double width = points[i + 1].x - points[i].x, rise = points[i + 1].y - points[i].y;
        const double start = slope_at(points, i) * width, end = slope_at(points, i + 1) * width;
        const auto area_up_to = [&](double x) {
            const double t = std::clamp((x - points[i].x) / width, 0.0, 1.0);
            return width * t *
                   (points[i].y +
                    t * (start / 2 + t * ((3 * rise - 2 * start - end) / 3 + t * (start + end - 2 * rise) / 4)));
        };
        sum += area_up_to(to) - area_up_to(from);
    }
    return sum;
}

double mean_difference(const Points& anchor, const Points& test) {
    if (anchor.size() < 2 || test.size() < 2) return NAN;
    const double from = std::max(anchor.front().x, test.front().x), to = std::min(anchor.back().x, test.back().x);
    return to > from ? (integral(test, from, to) - integral(anchor, from, to)) / (to - from) : NAN;
}

/// (log rate, quality), by rising rate; of points with one rate, the best.
Points over_log_rate(std::span<const cv::Point2d> curve) {
    Points points;
    for (const cv::Point2d& point : curve) {
        if (point.x > 0 && std::isfinite(point.y)) points.emplace_back(std::log(point.x), point.y);
    }
    std::ranges::sort(points, [](auto a, auto b) { return std::pair(a.x, -a.y) < std::pair(b.x, -b.y); });
    points.erase(std::unique(points.begin(), points.end(), [](auto a, auto b) { return a.x == b.x; }), points.end());
    return points;
}

Points over_quality(std::span<const cv::Point2d> curve) {
    Points points;
    for (const cv::Point2d& point : over_log_rate(curve)) {
        if (points.empty() || point.y > points.back().x) points.emplace_back(point.y, point.x);
    }
    return points;
}

}  // namespace

double bd_quality(std::span<const cv::Point2d> anchor, std::span<const cv::Point2d> test) {
    return mean_difference(over_log_rate(anchor), over_log_rate(test));
}

double bd_rate(std::span<const cv::Point2d> anchor, std::span<const cv::Point2d> test) {
    return std::expm1(mean_difference(over_quality(anchor), over_quality(test)));
}

}  // namespace depthlens
