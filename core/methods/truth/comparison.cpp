#include "core/methods/truth/comparison.h"

#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include <cmath>

#include "core/base/error.h"
#include "core/data/distance.h"

namespace depthlens {
namespace {

constexpr double share_of_distance = 0.03;
constexpr double share_of_range = 0.02;

/// Most pixels of a difference are 0, so its colours span the pixels that are not.
MapPtr difference_map(const cv::Mat1f& values, std::string_view unit) {
    const cv::Mat1f sizes = cv::abs(values);
    const double reach = robust_range(sizes, sizes > 0, 0.03).high;
    return std::make_shared<ScalarMap>(
        ScalarMap{values, MapStyle::Signed, std::string(unit), ValueRange{-reach, reach}});
}

cv::Mat1f brightness(const Texture& picture) {
    cv::Mat grey;
    cv::cvtColor(picture, grey, cv::COLOR_BGR2GRAY);
    return grey;
}

}  // namespace

Comparison compare_with_truth(const DepthMap& depth, const DepthMap& truth, const Camera& camera,
                              std::optional<double> tolerance) {
    const std::optional<DepthMap> comparable = expressed_like(depth, truth, camera);
    if (!comparable) {
        throw InputError(fmt::format(
            "the map holds {} and the truth {}, and nothing says how the two relate; set --depth-kind or --truth-kind",
            name_of(depth.encoding.kind), name_of(truth.encoding.kind)));
    }
    const DepthKind kind = truth.encoding.kind;
    const cv::Mat1f true_values = truth.values();
    const cv::Mat1f error = comparable->values() - true_values;
    const cv::Mat1f size = cv::abs(error);
    Comparison comparison{difference_map(error, unit_of(kind)), truth.valid};
    // A difference of exactly the tolerance is right, even if thirds of a pixel do not divide exactly.
    constexpr double slack = 1 + 1e-5;
    if (!tolerance && kind == DepthKind::Depth) {
        comparison.wrong = ~(size <= true_values * (share_of_distance * slack)) & truth.valid;
        comparison.rule = fmt::format("{} % of the distance", 100 * share_of_distance);
        return comparison;
    }
    if (!tolerance)
        tolerance = kind == DepthKind::Disparity ? 1 : share_of_range * robust_range(true_values, {}).span();
    comparison.wrong = ~(size <= *tolerance * slack) & truth.valid;
    comparison.rule = fmt::format("{:.3g} {}", *tolerance, kind == DepthKind::Level ? "levels" : unit_of(kind));
    return comparison;
}

cv::Mat1b Region::pixels(cv::Size size) const {
    cv::Mat1b all = mask.empty() ? cv::Mat1b(size, 255) : mask;
    if (rectangle.empty()) return all;
    cv::Mat1b inside = cv::Mat1b::zeros(size);
    if (const cv::Rect area = rectangle & cv::Rect({}, size); !area.empty()) all(area).copyTo(inside(area));
    return inside;
}

ErrorScores error_scores(const Comparison& comparison, const Region& region) {
    const cv::Mat1f& error = comparison.error->values;
    const cv::Mat1b counted = region.pixels(error.size()) & comparison.known;
    double present = 0, sum = 0, sum_of_squares = 0;
    for (int y = 0; y < error.rows; ++y) {
        for (int x = 0; x < error.cols; ++x) {
            if (!counted(y, x) || std::isnan(error(y, x))) continue;
            const double size = std::abs(error(y, x));
            ++present;
            sum += size;
            sum_of_squares += size * size;
        }
    }
    const int pixels = cv::countNonZero(counted);
    return {pixels, cv::countNonZero(counted & comparison.wrong) / static_cast<double>(pixels),
            std::sqrt(sum_of_squares / present), sum / present, 1 - present / pixels};
}

DetectorScores detector_scores(const cv::Mat1b& flagged, const Comparison& comparison, const Region& region) {
    const cv::Mat1b counted = region.pixels(flagged.size()) & comparison.known;
    const int hits = cv::countNonZero(counted & flagged & comparison.wrong);
    return {hits, cv::countNonZero(counted & flagged) - hits, cv::countNonZero(counted & comparison.wrong) - hits};
}

MapPtr signed_difference(const LayerContent& before, const LayerContent& after, const Camera& camera) {
    if (before.size() != after.size()) return nullptr;
    if (before.picture && after.picture)
        return difference_map(brightness(*after.picture) - brightness(*before.picture), "");
    if (before.map && after.map) return difference_map(after.map->values - before.map->values, before.map->unit);
    if (!before.depth || !after.depth) return nullptr;
    const bool as_they_are = before.depth->encoding == after.depth->encoding;
    const auto comparable = as_they_are ? *after.depth : expressed_like(*after.depth, *before.depth, camera);
    return comparable
               ? difference_map(comparable->values() - before.depth->values(), unit_of(before.depth->encoding.kind))
               : nullptr;
}

}  // namespace depthlens
