#include "core/methods/truth/boundary_f1.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace depthlens {
namespace {

constexpr int step_ratios = 10;

constexpr double step_ratio(int index) {
    return 1.05 + 0.2 * index / (step_ratios - 1);
}

/// The steps from each pixel to its neighbour in one direction, for each ratio.
struct StepCounts {
    std::array<int, step_ratios> in_map{}, in_truth{}, in_both{};
};

StepCounts count_steps(const cv::Mat1d& map, const cv::Mat1d& truth, cv::Point direction) {
    StepCounts counts;
    const cv::Rect whole({}, truth.size()), area = whole & (whole - direction);
    for (int y = area.y; y < area.br().y; ++y) {
        for (int x = area.x; x < area.br().x; ++x) {
            const cv::Point here(x, y), next = here + direction;
            if (!(truth(here) > 0 && truth(next) > 0)) continue;
            for (int i = 0; i < step_ratios; ++i) {
                const bool in_truth = truth(here) > step_ratio(i) * truth(next);
                const bool in_map = map(next) > 0 && map(here) > step_ratio(i) * map(next);
                if (!in_truth && !in_map) break;
                counts.in_truth[i] += in_truth ? 1 : 0;
                counts.in_map[i] += in_map ? 1 : 0;
                counts.in_both[i] += in_truth && in_map ? 1 : 0;
            }
        }
    }
    return counts;
}

}  // namespace

double boundary_f1(const cv::Mat1d& map, const cv::Mat1d& truth) {
    const std::array directions{count_steps(map, truth, {1, 0}), count_steps(map, truth, {-1, 0}),
                                count_steps(map, truth, {0, 1}), count_steps(map, truth, {0, -1})};
    if (std::ranges::all_of(directions, [](const StepCounts& counts) { return counts.in_truth[0] == 0; })) return NAN;
    double sum = 0, weights = 0;
    for (int i = 0; i < step_ratios; ++i) {
        double precision = 0, recall = 0;
        for (const StepCounts& counts : directions) {
            precision += 0.25 * counts.in_both[i] / std::max(1, counts.in_map[i]);
            recall += 0.25 * counts.in_both[i] / std::max(1, counts.in_truth[i]);
        }
        if (precision + recall > 0) sum += step_ratio(i) * 2 * precision * recall / (precision + recall);
        weights += step_ratio(i);
    }
    return sum / weights;
}

}  // namespace depthlens
