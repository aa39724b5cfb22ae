#include "core/geometry/holes.h"

#include <algorithm>
#include <limits>
#include <vector>

namespace depthlens {
namespace {

constexpr int unbridged = std::numeric_limits<int>::max();

/// One row or column.
struct Line {
    float* values;
    int* cost;  ///< of the bridge that each missing pixel has so far
    ptrdiff_t stride;
    int length;
};

/// Bridges the run of missing pixels [begin, end), where that is shorter than the bridge they have.
void bridge_run(const Line& line, int begin, int end, float step, int narrow) {
    const bool has_before = begin > 0;
    const bool has_after = end < line.length;
    if (!has_before && !has_after) return;
    const float before = line.values[(has_before ? begin - 1 : end) * line.stride];
    const float after = line.values[(has_after ? end : begin - 1) * line.stride];
    const int width = end - begin;
    const int cost = has_before && has_after ? width : 2 * width + 1;
    const bool one_surface = std::abs(after - before) < step * std::max(1.F, static_cast<float>(width) / 8);
    for (int i = begin; i < end; ++i) {
        if (cost >= line.cost[i * line.stride]) continue;
        line.cost[i * line.stride] = cost;
        const float along = static_cast<float>(i - begin + 1) / static_cast<float>(width + 1);
        const float across_step = width <= narrow ? std::min(before, after) : (along < 0.5F ? before : after);
        line.values[i * line.stride] = one_surface ? before + along * (after - before) : across_step;
    }
}

void bridge_once(cv::Mat1f& inverse_depth, const cv::Mat1b& known, cv::Mat1i& cost, float step) {
    const int narrow = std::max(inverse_depth.cols, inverse_depth.rows) / 25;
    const auto column = [&](int x) {
        return Line{inverse_depth[0] + x, cost[0] + x, inverse_depth.cols, inverse_depth.rows};
    };
    std::vector<int> column_run(inverse_depth.cols, 0);  // where each column's present run began
    for (int y = 0; y < inverse_depth.rows; ++y) {
        const Line row{inverse_depth[y], cost[y], 1, inverse_depth.cols};
        int row_run = 0;
        for (int x = 0; x < inverse_depth.cols; ++x) {
            if (!known(y, x)) continue;
            if (row_run < x) bridge_run(row, row_run, x, step, narrow);
            if (column_run[x] < y) bridge_run(column(x), column_run[x], y, step, narrow);
            row_run = x + 1;
            column_run[x] = y + 1;
        }
        if (row_run < inverse_depth.cols) bridge_run(row, row_run, inverse_depth.cols, step, narrow);
    }
    for (int x = 0; x < inverse_depth.cols; ++x) {
        if (column_run[x] < inverse_depth.rows) bridge_run(column(x), column_run[x], inverse_depth.rows, step, narrow);
    }
}

}  // namespace

bool bridge_holes(cv::Mat1f& inverse_depth, const cv::Mat1b& valid, float step) {
    if (static_cast<size_t>(cv::countNonZero(valid)) == valid.total()) return false;
    CV_Assert(inverse_depth.isContinuous());
    cv::Mat1i cost(inverse_depth.size(), unbridged);
    bridge_once(inverse_depth, valid, cost, step);
    // A pixel whose row and column were both empty is reached from the first bridges.
    const cv::Mat1b known = valid | (cost != unbridged);
    if (static_cast<size_t>(cv::countNonZero(known)) < known.total()) bridge_once(inverse_depth, known, cost, step);
    return true;
}

}  // namespace depthlens
