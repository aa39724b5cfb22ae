#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <bit>
#include <functional>
#include <numeric>
#include <set>
#include <utility>

#include "core/base/mask_scan.h"
#include "core/methods/diagnosis/examination.h"

namespace depthlens {
namespace {

/// A step between two treads that are exactly level, from one of the map's levels to the next. Separate flat things
/// skip levels.
struct Riser {
    cv::Point pixel;
    float lower = 0, upper = 0;

    float height() const { return upper - lower; }
};

/// Whether or not they skip levels.
std::vector<Riser> steps_between_treads(const Examination& examined) {
    constexpr int tread = 3;  // pixels
    const cv::Mat1f& values = examined.inverse_depth;
    std::vector<Riser> steps;
    steps.reserve(values.total() / 8);
    std::vector<uchar> is_step(values.cols);
    for (const cv::Point along : {cv::Point(1, 0), cv::Point(0, 1)}) {
        const ptrdiff_t next = along.x + along.y * static_cast<ptrdiff_t>(values.step1());
        for (int y = tread; y < values.rows - tread; ++y) {
            const float* row = values[y];
            uchar* marks = is_step.data();
            for (int x = tread, end = values.cols - tread; x < end; ++x) {
                const float before = row[x - next], after = row[x];
                marks[x] = (before != after) & (row[x - 3 * next] == before) & (row[x - 2 * next] == before) &
                           (row[x + next] == after) & (row[x + 2 * next] == after);
            }
            for_each_set(marks, tread, values.cols - tread, [&](int x) {
                for (int i = -tread; i < tread; ++i) {
                    if (!examined.depth.valid(cv::Point(x, y) + i * along)) return;
                }
                steps.push_back({{x, y}, std::min(row[x - next], row[x]), std::max(row[x - next], row[x])});
            });
        }
    }
    return steps;
}

/// How many pixels lie at each of the risers' levels, and between them.
class LevelAreas {
public:
    LevelAreas(const cv::Mat1f& values, const std::vector<Riser>& risers) {
        for (const Riser& riser : risers) {
            for (const float level : {riser.lower, riser.upper}) {
                if (std::exchange(memo_of(level).value, level) != level) levels_.push_back(level);
            }
        }
        std::ranges::fill(memos_, Memo());
        std::ranges::sort(levels_);
        levels_.erase(std::unique(levels_.begin(), levels_.end()), levels_.end());
        up_to_.resize(2 * levels_.size() + 1);
        // Every eighth pixel, in a lattice that meets each row and column.
        for (int y = 0; y < values.rows; ++y) {
            for (int x = 3 * y % 8; x < values.cols; x += 8) ++up_to_[slot_of(values(y, x))];
        }
        std::partial_sum(up_to_.begin(), up_to_.end(), up_to_.begin());
    }

    /// A few stray pixels make no level.
    bool are_successive(float low, float high) {
        const int first = slot_of(low), last = slot_of(high);
        return up_to_[last - 1] - up_to_[first] <=
               (up_to_[first] - up_to_[first - 1] + up_to_[last] - up_to_[last - 1]) / 10;
    }

private:
    /// Most values come many times, and a small table of the last ones spares searching for those.
    struct Memo {
        float value = NAN;
        int slot = 0;
    };

    Memo& memo_of(float value) { return memos_[std::bit_cast<uint32_t>(value) * 2654435761U >> 20]; }

    /// Odd for one of the levels, and even between them.
    int slot_of(float value) {
        Memo& memo = memo_of(value);
        if (memo.value == value) return memo.slot;
        const auto next = std::ranges::lower_bound(levels_, value);
        memo = {value,
                2 * static_cast<int>(next - levels_.begin()) + (next != levels_.end() && *next == value ? 1 : 0)};
        return memo.slot;
    }

    std::vector<Memo> memos_{4096};
    std::vector<float> levels_;
    std::vector<int> up_to_;
};

constexpr double noted_step = 0.45;  // tolerances

/// Whether the highest steps, as many as a finding takes, are high enough for one. It spares most maps the rest.
bool may_be_noted(const std::vector<Riser>& risers, const Examination& examined) {
    const int enough = examined.size().width;
    if (std::ssize(risers) < enough) return false;
    std::vector<float> steps;
    for (const Riser& riser : risers) steps.push_back(riser.height() / examined.tolerance(riser.pixel));
    std::ranges::nth_element(steps, steps.begin() + enough - 1, std::greater());
    return std::accumulate(steps.begin(), steps.begin() + enough, 0.0) >= noted_step * enough;
}

std::vector<Riser> risers_of(const Examination& examined) {
    std::vector<Riser> risers = steps_between_treads(examined);
    if (!may_be_noted(risers, examined)) return {};
    LevelAreas areas(examined.inverse_depth, risers);
    std::erase_if(risers, [&](const Riser& riser) { return !areas.are_successive(riser.lower, riser.upper); });
    return may_be_noted(risers, examined) ? risers : std::vector<Riser>();
}

}  // namespace

Measurement measure_terraces(const Examination& examined) {
    const std::vector<Riser> risers = risers_of(examined);
    if (risers.empty()) return {};
    // A staircase has many steps of one height.
    std::vector<float> heights;
    for (const Riser& riser : risers) heights.push_back(riser.height());
    std::ranges::nth_element(heights, heights.begin() + std::ssize(heights) / 3);
    const float height = heights[heights.size() / 3];
    cv::Mat1b where = cv::Mat1b::zeros(examined.size());
    std::set<float> levels;
    double alike = 0, tolerances = 0;
    for (const Riser& riser : risers) {
        if (riser.height() < height / 1.5 || riser.height() > height * 1.5) continue;
        where(riser.pixel) = 255;
        if (levels.size() < 3) levels.insert(riser.lower);
        tolerances += riser.height() / examined.tolerance(riser.pixel);
        ++alike;
    }
    const double step = tolerances / alike;
    if (levels.size() < 3 || alike < 0.4 * static_cast<double>(risers.size()) || alike < examined.size().width)
        return {};
    cv::dilate(where, where, cv::Mat());
    const double wrong = std::max(0.0, 1 - 2 / step);
    const bool can_refine =
        examined.input.frame.view(1).texture && step < 1.5 && examined.depth.encoding.kind == DepthKind::Disparity;
    return {
        Finding{
            .kind = FindingKind::Terraces,
            .severity = severity_of(step, noted_step, 1.05),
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
        cv::Mat1f(examined.rough.size(), static_cast<float>(wrong)),
        // Rounding alone is as rough as 0.29 of a step.
        {{FindingKind::Noise, 0.35 * step}}};
}

}  // namespace depthlens
