#include "core/geometry/holes.h"

#include <algorithm>
#include <limits>
#include <vector>

#include "core/base/mask_scan.h"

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

/// Returns the pixels that have a value now; or nothing, if all have.
cv::Mat1b bridge_once(cv::Mat1f& inverse_depth, const cv::Mat1b& known, float step) {
    const int width = known.cols, height = known.rows, narrow = std::max(width, height) / 25;
    cv::Mat1i cost(known.size());  // only of the missing pixels
    std::vector<int> empty_rows;
    std::vector<uchar> changes(width + 1);
    const auto differ = [](uchar a, uchar b) { return (a == 0) != (b == 0); };
    for (int y = 0; y < height; ++y) {
        const uchar* row = known[y];
        std::transform(row, row + width - 1, row + 1, changes.begin() + 1, differ);
        changes[0] = row[0] == 0;
        changes[width] = row[width - 1] == 0;
        int begin = 0;
        for_each_set(changes.data(), 0, width + 1, [&](int x) {
            if (x == width || row[x] != 0) {
                std::fill(cost[y] + begin, cost[y] + x, unbridged);
                if (x - begin == width) empty_rows.push_back(y);
                bridge_run({inverse_depth[y], cost[y], 1, width}, begin, x, step, narrow);
            }
            begin = x;
        });
    }
    const std::vector<uchar> beyond(width, 255);
    std::vector<int> run_start(width);
    for (int y = 0; y <= height; ++y) {
        const uchar *above = y > 0 ? known[y - 1] : beyond.data(), *here = y < height ? known[y] : beyond.data();
        std::transform(above, above + width, here, changes.begin(), differ);
        for_each_set(changes.data(), 0, width, [&](int x) {
            if (here[x] == 0)
                run_start[x] = y;
            else
                bridge_run({inverse_depth[0] + x, cost[0] + x, width, height}, run_start[x], y, step, narrow);
        });
    }
    cv::Mat1b reached;
    for (const int y : empty_rows) {
        if (std::find(cost[y], cost[y] + width, unbridged) == cost[y] + width) continue;
        if (reached.empty()) reached = cv::Mat1b(known.size(), 255);
        cv::compare(cost.row(y), unbridged, reached.row(y), cv::CMP_NE);
    }
    return reached;
}

}  // namespace

bool bridge_holes(cv::Mat1f& inverse_depth, const cv::Mat1b& valid, float step) {
    if (static_cast<size_t>(cv::countNonZero(valid)) == valid.total()) return false;
    CV_Assert(inverse_depth.isContinuous());
    // A pixel whose row and column were both empty is reached from the first bridges.
    if (const cv::Mat1b reached = bridge_once(inverse_depth, valid, step); !reached.empty())
        bridge_once(inverse_depth, reached, step);
    return true;
}

}  // namespace depthlens
