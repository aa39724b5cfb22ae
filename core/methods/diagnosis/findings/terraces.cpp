#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include <map>
#include <set>

#include "core/methods/diagnosis/examination.h"

namespace depthlens {
namespace {

/// A step between two treads that are exactly level, from one of the map's levels to the next. Separate flat things
/// skip levels.
struct Riser {
    cv::Point pixel;
    float lower = 0, height = 0;
};

std::vector<Riser> risers_of(const Examination& examined) {
    constexpr int tread = 3;  // pixels
    const cv::Mat1f& values = examined.inverse_depth;
    std::map<float, int> areas;
    for (const float value : values) ++areas[value];
    const auto are_successive = [&](float low, float high) {
        auto level = areas.find(low);
        // A few stray pixels make no level.
        int allowed = (level->second + areas[high]) / 10;
        while ((++level)->first < high && allowed >= 0) allowed -= level->second;
        return allowed >= 0;
    };
    std::vector<Riser> risers;
    for (const cv::Point along : {cv::Point(1, 0), cv::Point(0, 1)}) {
        for (int y = tread; y < values.rows - tread; ++y) {
            for (int x = tread; x < values.cols - tread; ++x) {
                const cv::Point pixel(x, y);
                const float before = values(pixel - along), after = values(pixel);
                bool is_riser = before != after;
                for (int i = -tread; is_riser && i < tread; ++i)
                    is_riser = examined.depth.valid(pixel + i * along) &&
                               values(pixel + i * along) == (i < 0 ? before : after);
                if (is_riser && are_successive(std::min(before, after), std::max(before, after)))
                    risers.push_back({pixel, std::min(before, after), std::abs(after - before)});
            }
        }
    }
    return risers;
}

}  // namespace

Measurement measure_terraces(const Examination& examined) {
    const std::vector<Riser> risers = risers_of(examined);
    if (risers.size() < static_cast<size_t>(examined.size().width)) return {};
    // A staircase has many steps of one height.
    std::vector<float> heights;
    for (const Riser& riser : risers) heights.push_back(riser.height);
    std::ranges::nth_element(heights, heights.begin() + std::ssize(heights) / 3);
    const float height = heights[heights.size() / 3];
    cv::Mat1b where = cv::Mat1b::zeros(examined.size());
    std::set<float> levels;
    double alike = 0, tolerances = 0;
    for (const Riser& riser : risers) {
        if (riser.height < height / 1.5 || riser.height > height * 1.5) continue;
        where(riser.pixel) = 255;
        levels.insert(riser.lower);
        tolerances += riser.height / examined.tolerance(riser.pixel);
        ++alike;
    }
    const double step = tolerances / alike;
    if (levels.size() < 3 || alike < 0.4 * static_cast<double>(risers.size()) || alike < examined.size().width)
        return {};
    cv::dilate(where, where, cv::Mat());
    const double wrong = std::max(0.0, 1 - 2 / step);
    const bool can_refine =
        examined.input.frame.view(1).texture && step < 1.5 && examined.depth.encoding.kind == DepthKind::Disparity;
    return {{.kind = FindingKind::Terraces,
             .severity = severity_of(step, 0.45, 1.05),
             .size = step,
             .unit = "tolerances",
             .sentence = fmt::format("Slanted surfaces are staircases, with steps of {}.", examined.amount_text(step)),
             .cause = "The map has too few levels: whole-pixel disparity, or too few bits.",
             .remedy = can_refine ? Remedy{"Refine the levels by the second view, or match to sub-pixels.", "Refine",
                                           "mlh-smooth"}
                                  : Remedy{"Smooth within each surface, or keep more levels where the depth is made.",
                                           "Smooth",
                                           "smooth",
                                           {{"least-step", 150 * height / examined.span.span()}, {"radius", 12}}},
             .where = where,
             .gravity = wrong + step / 8},
            cv::Mat1f(examined.size(), static_cast<float>(wrong)),
            // Rounding alone is as rough as 0.29 of a step.
            {{FindingKind::Noise, 0.35 * step}}};
}

}  // namespace depthlens
