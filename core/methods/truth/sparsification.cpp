#include "core/methods/truth/sparsification.h"

#include <algorithm>
#include <limits>

namespace depthlens {
namespace {

constexpr int curve_points = 100;

struct DoubtedPixel {
    float doubt;
    bool is_wrong;
};

std::vector<DoubtedPixel> most_trusted_first(const cv::Mat1f& doubt, const Comparison& comparison,
                                             const Region& region) {
    const cv::Mat1b counted = region.pixels(doubt.size());
    std::vector<DoubtedPixel> pixels;
    for (int y = 0; y < doubt.rows; ++y) {
        for (int x = 0; x < doubt.cols; ++x) {
            if (!counted(y, x) || std::isnan(comparison.error->values(y, x))) continue;
            pixels.push_back({std::isnan(doubt(y, x)) ? std::numeric_limits<float>::infinity() : doubt(y, x),
                              comparison.wrong(y, x) != 0});
        }
    }
    std::ranges::sort(pixels, {}, &DoubtedPixel::doubt);
    return pixels;
}

}  // namespace

Sparsification sparsify(const cv::Mat1f& doubt, const Comparison& comparison, const Region& region) {
    const std::vector<DoubtedPixel> pixels = most_trusted_first(doubt, comparison, region);
    if (pixels.empty()) return {};
    const auto total = static_cast<double>(pixels.size());
    const double rate = static_cast<double>(std::ranges::count(pixels, true, &DoubtedPixel::is_wrong)) / total;
    Sparsification result{.auc_optimal = rate < 1 ? rate + (1 - rate) * std::log1p(-rate) : 1, .auc_random = rate};

    double kept = 0, wrong = 0, area = 0;
    for (auto tie = pixels.begin(); tie != pixels.end();) {
        const auto end = std::find_if(tie, pixels.end(), [&](const DoubtedPixel& p) { return p.doubt != tie->doubt; });
        const auto size = static_cast<double>(end - tie);
        const auto wrong_in_tie = static_cast<double>(std::ranges::count(tie, end, true, &DoubtedPixel::is_wrong));
        // Within a tie, wrong pixels come evenly: of n that are kept, wrong + slope * (n - kept) are wrong.
        const double slope = wrong_in_tie / size;
        area += wrong_in_tie + (kept > 0 ? (wrong - slope * kept) * std::log1p(size / kept) : 0);
        for (auto point = std::ssize(result.curve) + 1; point <= curve_points; ++point) {
            const double density = static_cast<double>(point) / curve_points, n = density * total;
            if (n > kept + size) break;
            result.curve.push_back(
                {density, (wrong + slope * (n - kept)) / n, std::max(0.0, 1 - (1 - rate) / density)});
        }
        kept += size;
        wrong += wrong_in_tie;
        tie = end;
    }
    result.auc = area / total;
    return result;
}

Sparsification mean_sparsification(const std::vector<Sparsification>& frames) {
    const auto count = static_cast<double>(
        std::ranges::count_if(frames, [](const Sparsification& frame) { return !frame.curve.empty(); }));
    if (count == 0) return {};
    Sparsification mean{std::vector<Sparsification::Point>(curve_points), 0, 0, 0};
    for (const Sparsification& frame : frames) {
        if (frame.curve.empty()) continue;
        mean.auc += frame.auc / count;
        mean.auc_optimal += frame.auc_optimal / count;
        mean.auc_random += frame.auc_random / count;
        for (size_t i = 0; i < frame.curve.size(); ++i) {
            mean.curve[i].density = frame.curve[i].density;
            mean.curve[i].error += frame.curve[i].error / count;
            mean.curve[i].optimal += frame.curve[i].optimal / count;
        }
    }
    return mean;
}

Chart Sparsification::chart() const {
    Chart chart{.x_title = "Pixels kept in %", .y_title = "Wrong in %", .title = "Sparsification", .from_zero = true};
    if (curve.empty()) return chart;
    chart.curves = {{"By confidence"}, {"Optimal"}, {"Random"}};
    for (const Point& point : curve) {
        chart.curves[0].points.emplace_back(100 * point.density, 100 * point.error);
        chart.curves[1].points.emplace_back(100 * point.density, 100 * point.optimal);
        chart.curves[2].points.emplace_back(100 * point.density, 100 * auc_random);
    }
    return chart;
}

}  // namespace depthlens
