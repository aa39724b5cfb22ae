#include "core/methods/detection/surface_statistics.h"

#include <opencv2/imgproc.hpp>

#include "core/base/parallel.h"
#include "core/methods/detection/evidence.h"

namespace depthlens {
namespace {

enum Sum {

    Bend,
    Level,
    Streak,
    Steps,
    SoftSteps,
    EdgeAtStep,
    EdgeNearStep,
    RowContrast,

    Height,
    SumCount
};

using CellSums = std::array<cv::Mat1f, SumCount>;
using Cell = std::array<int, SumCount>;

/// Adds what lies between a pixel and the next one, which is `move` further in the padded planes.
void count_link(const Evidence& evidence, int here, int move, Cell& cell) {
    const int16_t* height = evidence.height[0] + here;
    const int before = height[0] - height[-move], rise = height[move] - height[0];
    const int bend = std::abs(rise - before);

    cell[Bend] += std::min(bend, 8);
    cell[Level] += rise == 0 ? 1 : 0;
    cell[Streak] += rise == 0 ? (move == 1 ? 1 : -1) : 0;
    const int after = height[move + move] - height[move];
    // A ramp counts once, where it is steepest.
    if (std::abs(rise) <= Evidence::step_height / 2 || std::abs(rise) < std::abs(before) ||
        std::abs(rise) <= std::abs(after))
        return;
    const int weight = std::min(std::abs(before + rise + after) / Evidence::step_height, 4);
    cell[Steps] += weight;
    cell[SoftSteps] += 4 * (before + after) * rise > rise * rise ? weight : 0;
    const auto change = [&](int at) {
        int largest = 0;
        for (const cv::Mat1b& plane : evidence.colour)
            largest = std::max(largest, std::abs(plane[0][at + move] - plane[0][at]));
        return std::min(largest, 40);
    };
    const int edge = change(here);
    cell[EdgeAtStep] += weight * edge;
    cell[EdgeNearStep] += weight * (1 + edge + (change(here - 2 * move) + change(here + 2 * move)) / 2);
}

/// One row of each cell speaks for it. The row varies, so that a codec's blocks are neither always met nor always
/// missed.
CellSums sums_of(const Evidence& evidence) {
    constexpr int side = Evidence::cell;
    const cv::Size size = evidence.size();
    CellSums sums;
    for (cv::Mat1f& plane : sums) plane.create((size.height + side - 1) / side, (size.width + side - 1) / side);
    parallel_blocks(sums[0].rows, 16, {}, [&](int begin, int end) {
        for (int row = begin; row < end; ++row) {
            const int y = std::min(side * row + (row + row / side) % side, size.height - 1);
            for (int column = 0; column < sums[0].cols; ++column) {
                const int first = evidence.offset_of({side * column, y});
                const uchar* luma = evidence.colour[0][0] + first;
                Cell cell{};

                cell[Height] = evidence.height[0][first + 1];
                for (int i = 0; i < std::min(side, size.width - side * column); ++i) {
                    cell[RowContrast] += std::min(std::abs(luma[i + 1] - luma[i - 1]), 30);
                    if (!evidence.valid(y, side * column + i)) continue;
                    count_link(evidence, first + i, 1, cell);
                    count_link(evidence, first + i, evidence.height.cols, cell);
                }
                for (size_t sum = 0; sum < sums.size(); ++sum) sums[sum](row, column) = static_cast<float>(cell[sum]);
            }
        }
    });
    return sums;
}

}  // namespace

SurfaceStatistics surface_statistics(const Evidence& evidence) {
    const CellSums sums = sums_of(evidence);
    const auto around = [&](Sum sum, int radius) {
        cv::Mat1f mean;
        cv::blur(sums[sum], mean, evidence.coarse_window(radius));
        return mean;
    };
    // `prior` keeps a share of next to nothing from being anything.
    const auto share = [&](Sum part, Sum whole, int radius, double prior) {
        cv::Mat1b plane;
        cv::divide(around(part, radius), around(whole, radius) + prior, plane, 255, CV_8U);
        return plane;
    };
    const auto rooted = [](const cv::Mat1f& values, double full) {
        cv::Mat1f roots;
        cv::sqrt(cv::max(values, 0) * (255 * 255 / full), roots);
        return cv::Mat1b(roots);
    };
    const auto prominence = [&](int radius) {
        const cv::Mat1f rise = sums[Height] - around(Height, radius);
        return cv::Mat1b(128 + rooted(rise, 400) / 2 - rooted(-rise, 400) / 2);
    };
    return {rooted(around(Bend, 8), 64),

            cv::Mat1b(around(Level, 8) * 31.0),

            cv::Mat1b(128 + around(Streak, 12) * 64.0),
            share(EdgeAtStep, EdgeNearStep, 16, 0.2),
            share(EdgeAtStep, EdgeNearStep, 150, 0.02),
            share(SoftSteps, Steps, 16, 0.01),
            share(SoftSteps, Steps, 150, 0.001),

            rooted(around(RowContrast, 8), 120),

            prominence(24),
            prominence(100)};
}

}  // namespace depthlens
