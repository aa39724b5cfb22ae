#include "core/methods/misalignment/hysteresis.h"

#include <array>

#include "core/base/mask_scan.h"
#include "core/base/parallel.h"
#include "core/base/vectorised.h"

namespace depthlens {
namespace {

constexpr uchar weak = 1, strong = 2;

DEPTHLENS_VECTORISED void square_magnitudes(const short* dx, const short* dy, int width, int* __restrict squares) {
    for (int x = 0; x < width; ++x) squares[x] = dx[x] * dx[x] + dy[x] * dy[x];
}

/// The rows of squares have a 0 before and after them.
DEPTHLENS_VECTORISED void mark_peaks(const short* dx, const short* dy, const int* above, const int* here,
                                     const int* below, int width, int low, int high, uchar* __restrict marks) {
    constexpr int shift = 15, tan_22 = 13573;  // of 22.5 degrees, in fixed point
    for (int x = 0; x < width; ++x) {
        const int own = here[x], right = dx[x], down = dy[x];
        const int across = std::abs(right), along = std::abs(down) << shift;
        // All neighbours are loaded before the choice, or the compiler would branch.
        const int west = here[x - 1], east = here[x + 1], north = above[x], south = below[x];
        const int falling = std::max(+above[x - 1], +below[x + 1]), rising = std::max(+above[x + 1], +below[x - 1]);
        const int level = std::max(west, east - 1), upright = std::max(north, south - 1);
        int beside = (right ^ down) >= 0 ? falling : rising;
        beside = along < across * tan_22 ? level : beside;
        beside = along > across * (tan_22 + (2 << shift)) ? upright : beside;
        const int mark = own > high ? strong : weak;
        marks[x] = static_cast<uchar>(own > std::max(beside, low) ? mark : 0);
    }
}

/// With a blank border.
cv::Mat1b peaks_of(const Gradient& gradient, int low, int high, const Context& context) {
    const int width = gradient.dx.cols, height = gradient.dx.rows;
    cv::Mat1b marks = cv::Mat1b::zeros(height + 2, width + 2);
    parallel_blocks(height, 64, context, [&](int begin, int end) {
        cv::Mat1i squares = cv::Mat1i::zeros(3, width + 2);
        const auto row = [&](int y) { return squares[(y + 3) % 3] + 1; };
        for (int y = begin - 1; y <= end; ++y) {
            if (y >= 0 && y < height) {
                square_magnitudes(gradient.dx[y], gradient.dy[y], width, row(y));
            } else {
                std::fill_n(row(y), width, 0);
            }
            if (y > begin)
                mark_peaks(gradient.dx[y - 1], gradient.dy[y - 1], row(y - 2), row(y - 1), row(y), width, low, high,
                           marks[y] + 1);
        }
    });
    return marks;
}

void strengthen_linked(cv::Mat1b& marks) {
    const ptrdiff_t down = marks.cols;
    const std::array<ptrdiff_t, 8> around{-down - 1, -down, -down + 1, -1, 1, down - 1, down, down + 1};
    std::vector<uchar*> waiting;
    cv::Mat1b weak_ones;
    for (int y = 1; y + 1 < marks.rows; ++y) {
        cv::bitwise_and(marks.row(y), weak, weak_ones);
        for_each_set(weak_ones[0], 0, marks.cols, [&, row = marks[y]](int x) {
            int seen = 0;
            for (const ptrdiff_t step : around) seen |= row[x + step];
            if (row[x] != weak || (seen & strong) == 0) return;
            row[x] = strong;
            for (waiting.push_back(row + x); !waiting.empty();) {
                uchar* pixel = waiting.back();
                waiting.pop_back();
                for (const ptrdiff_t step : around) {
                    if (pixel[step] == weak) *waiting.emplace_back(pixel + step) = strong;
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
    return marks({{1, 1}, gradient.dx.size()}) == strong;
}

}  // namespace depthlens
