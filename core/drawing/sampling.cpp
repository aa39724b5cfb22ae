#include "core/drawing/sampling.h"

#include <opencv2/imgproc.hpp>

#include <cmath>
#include <span>

namespace depthlens {

std::vector<cv::Point2d> profile_along(const cv::Mat1f& values, cv::Point from, cv::Point to) {
    std::vector<cv::Point2d> profile;
    cv::LineIterator line(values, from, to);
    for (int i = 0; i < line.count; ++i, ++line) profile.emplace_back(cv::norm(line.pos() - from), values(line.pos()));
    return profile;
}

Bins bins_for(const cv::Mat1f& values, int count) {
    const ValueRange range = robust_range(values, {}, 0.001);
    if (!(range.span() > 0)) return {range.low - 0.5, 1, 1};
    double quantum = range.span();
    for (int y = 0; y < values.rows; y += 1 + values.rows / 100) {
        for (int x = 1; x < values.cols; ++x) {
            if (const double change = std::abs(values(y, x) - values(y, x - 1)); change > 0)
                quantum = std::min(quantum, change);
        }
    }
    quantum = std::min(quantum, range.span() / 4);
    const double width = std::ceil(range.span() / count / quantum) * quantum;
    return {range.low - quantum / 2, width, static_cast<int>((range.span() + quantum / 2) / width) + 1};
}

std::vector<cv::Point2d> histogram_of(const cv::Mat1f& values, const Bins& bins) {
    std::vector<cv::Point2d> histogram(bins.count);
    double count = 0;
    for (int y = 0; y < values.rows; ++y) {
        for (const float value : std::span(values[y], values.cols)) {
            if (std::isnan(value)) continue;
            ++count;
            if (const double bin = (value - bins.start) / bins.width; bin >= 0 && bin < bins.count)
                ++histogram[static_cast<size_t>(bin)].y;
        }
    }
    for (int bin = 0; bin < bins.count; ++bin)
        histogram[bin] = {bins.start + (bin + 0.5) * bins.width, histogram[bin].y / std::max(1.0, count)};
    return histogram;
}

}  // namespace depthlens
