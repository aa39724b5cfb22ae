#include "core/methods/misalignment/hysteresis.h"

#include <algorithm>
#include <array>

#include "core/base/mask_scan.h"
#include "core/base/parallel.h"
#include "core/methods/misalignment/edge_kernels.h"

namespace depthlens {
namespace {

/// With a blank border.
cv::Mat1b peaks_of(const Gradient& gradient, int low, int high, const Context& context) {
    const int width = gradient.values.cols, height = gradient.values.rows;
    cv::Mat1b marks = cv::Mat1b::zeros(height + 2, width + 2);
    parallel_blocks(height, 64, context, [&](int begin, int end) {
        cv::Mat1i squares = cv::Mat1i::zeros(3, width + 2);
        const auto row = [&](int y) { return squares[(y + 3) % 3] + 1; };
        for (int y = begin - 1; y <= end; ++y) {
            if (y >= 0 && y < height) {
                square_magnitudes(gradient.row(y), width, row(y));
            } else {
                std::fill_n(row(y), width, 0);
            }
            if (y > begin)
                mark_peaks(gradient.row(y - 1), {row(y - 2), row(y - 1), row(y)}, width, low, high, marks[y] + 1);
        }
    });
    return marks;
}

void strengthen_linked(cv::Mat1b& marks) {
    const ptrdiff_t down = marks.cols;
    const std::array<ptrdiff_t, 8> around{-down - 1, -down, -down + 1, -1, 1, down - 1, down, down + 1};
    std::vector<uchar*> waiting;
    std::vector<uchar> weak_ones(marks.cols);
    for (int y = 1; y + 1 < marks.rows; ++y) {
        std::transform(marks[y], marks[y] + marks.cols, weak_ones.begin(), [](uchar mark) { return mark & weak_peak; });
        for_each_set(weak_ones.data(), 0, marks.cols, [&, row = marks[y]](int x) {
            int seen = 0;
            for (const ptrdiff_t step : around) seen |= row[x + step];
            if (row[x] != weak_peak || (seen & strong_peak) == 0) return;
            row[x] = strong_peak;
            for (waiting.push_back(row + x); !waiting.empty();) {
                uchar* pixel = waiting.back();
                waiting.pop_back();
                for (const ptrdiff_t step : around) {
                    if (pixel[step] == weak_peak) *waiting.emplace_back(pixel + step) = strong_peak;
                }
            }
        });
    }
}

}  // namespace

cv::Mat1b linked_peaks(const Gradient& gradient, double low, double high, const Context& context) {
    const auto squared = [](double threshold) { return cvFloor(std::pow(std::min(threshold, 32767.0), 2)); };
    cv::Mat1b marks = peaks_of(gradient, squared(low), squared(high), context);
    strengthen_linked(marks);
    return marks({{1, 1}, gradient.values.size()}) == strong_peak;
}

}  // namespace depthlens
