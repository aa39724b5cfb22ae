#include "core/methods/noise/block_motion.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>

#include "core/base/parallel.h"

namespace depthlens {
namespace {

using Field = cv::Mat_<cv::Point>;

cv::Point best_shift(const cv::Mat1b& from, const cv::Mat1b& to, cv::Point cell, int block, const Field& coarser,
                     double noise_gain) {
    constexpr int most_steps = 4;
    const cv::Rect area = block_at(cell, block, from.size()), whole({}, from.size());
    cv::Point best;
    double least = block_ssd(from, to, area, best) - noise_gain * area.area();
    if (least <= 0) return best;
    const auto attempt = [&](cv::Point shift) {
        if (shift == best || ((area + shift) & whole) != area + shift) return;
        const int cost = block_ssd(from, to, area, shift);
        if (cost >= least) return;
        least = cost;
        best = shift;
    };
    const auto round_about = [](cv::Point centre, const auto& visit) {
        for (int dy = -1; dy <= 1; ++dy) {
            for (int dx = -1; dx <= 1; ++dx) visit(centre + cv::Point(dx, dy));
        }
    };
    round_about({cell.x / 2, cell.y / 2}, [&](cv::Point parent) {
        if (parent.inside({{}, coarser.size()})) attempt(2 * coarser(parent));
    });
    for (int step = 0; step < most_steps; ++step) {
        const cv::Point start = best;
        round_about(start, attempt);
        if (best == start) break;
    }
    return best;
}

}  // namespace

int block_ssd(const cv::Mat& from, const cv::Mat& to, cv::Rect block, cv::Point shift) {
    const int length = block.width * from.channels();
    int sum = 0;
    for (int y = block.y; y < block.br().y; ++y) {
        const uchar *a = from.ptr(y, block.x), *b = to.ptr(y + shift.y, block.x + shift.x);
        for (int i = 0; i < length; ++i) sum += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return sum;
}

MotionPyramid motion_pyramid(const Texture& picture) {
    constexpr size_t most_levels = 5;
    constexpr int least_side = 48;
    MotionPyramid levels(1);
    cv::cvtColor(picture, levels[0], cv::COLOR_BGR2GRAY);
    cv::GaussianBlur(levels[0], levels[0], {3, 3}, 0);
    while (levels.size() < most_levels && std::min(levels.back().rows, levels.back().cols) >= least_side) {
        cv::Mat1b half;
        cv::pyrDown(levels.back(), half);
        levels.push_back(half);
    }
    return levels;
}

Field block_motion(const MotionPyramid& from, const MotionPyramid& to, int block, double sigma,
                   const Context& context) {
    Field coarser;
    for (size_t level = from.size(); level-- > 0;) {
        // What noise adds to a squared difference after the smoothing, and after each halving.
        const double noise_gain = 0.25 * sigma * sigma / (1 << (2 * level));
        Field field((from[level].rows + block - 1) / block, (from[level].cols + block - 1) / block);
        parallel_blocks(field.rows, 8, {context.stop}, [&](int begin, int end) {
            for (int y = begin; y < end; ++y) {
                for (int x = 0; x < field.cols; ++x)
                    field(y, x) = best_shift(from[level], to[level], {x, y}, block, coarser, noise_gain);
            }
        });
        coarser = field;
    }
    context.report(1);
    return coarser;
}

}  // namespace depthlens
