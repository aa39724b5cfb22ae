#include "core/drawing/viewport.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cstring>
#include <vector>

#include "core/drawing/colour_map.h"

namespace depthlens {
namespace {

/// The pixel before a place, and the next one's weight out of 256.
std::pair<int, unsigned> between_pixels(double place, int count) {
    const int fine = cvRound(256 * std::clamp(place, 0.0, count - 1.0));
    return {fine / 256, fine % 256};
}

/// Bilinearly, with the target's pixel (x, y) from start + (x, y) * step. Without a turn, the two directions part, and
/// that is several times faster than cv::warpAffine.
void draw_smoothly(const cv::Mat3b& source, cv::Point2d start, cv::Point2d step, cv::Mat3b& target) {
    std::vector<std::pair<int, unsigned>> columns(target.cols);
    for (int x = 0; x < target.cols; ++x) columns[x] = between_pixels(start.x + x * step.x, source.cols);
    const int first = columns.front().first, bytes = 3 * (std::min(columns.back().first + 2, source.cols) - first);
    std::vector<uchar> row(bytes + sizeof(uint64_t));
    for (int y = 0; y < target.rows; ++y) {
        const auto [top, down] = between_pixels(start.y + y * step.y, source.rows);
        const uchar *upper = source.ptr(top, first), *lower = source.ptr(std::min(top + 1, source.rows - 1), first);
        std::transform(upper, upper + bytes, lower, row.begin(),
                       [down = static_cast<uint16_t>(down)](uchar a, uchar b) {
                           return static_cast<uint16_t>(a * (256 - down) + b * down + 128) >> 8;
                       });
        std::ranges::transform(columns, target[y], [first, mixed = row.data()](const auto& column) {
            // Two pixels, each of whose channels gets 16 bits of a word.
            uint64_t both = 0;
            std::memcpy(&both, mixed + ptrdiff_t{3} * (column.first - first), sizeof both);
            const auto spread = [](uint64_t pixel) { return (pixel & 0xFF00FF) | (pixel & 0xFF00) << 24; };
            const uint64_t sum =
                spread(both) * (256 - column.second) + spread(both >> 24) * column.second + 0x8000800080;
            return cv::Vec3b(sum >> 8, sum >> 40, sum >> 24);
        });
    }
}

}  // namespace

cv::Rect Viewport::visible(cv::Size picture) const {
    const cv::Point2d first = -origin / zoom;
    const cv::Point2d last = (cv::Point2d(canvas.width, canvas.height) - origin) / zoom;
    return cv::Rect(cv::Point(cvFloor(first.x), cvFloor(first.y)), cv::Point(cvCeil(last.x), cvCeil(last.y))) &
           cv::Rect({}, picture);
}

void stripe_holes(cv::Mat3b& canvas, const Viewport& viewport, const cv::Mat1b& holes, double line_scale) {
    if (holes.empty()) return;
    const int width = std::max(1, cvRound(line_scale)), pitch = 6 * width;
    const auto source = [&](int place, double origin, int side) {
        const int pixel = cvFloor((place + 0.5 - origin) / viewport.zoom);
        return pixel < side ? pixel : -1;
    };
    std::vector<int> columns(canvas.cols);
    for (int x = 0; x < canvas.cols; ++x) columns[x] = source(x, viewport.origin.x, holes.cols);
    for (int y = 0; y < canvas.rows; ++y) {
        const int row = source(y, viewport.origin.y, holes.rows);
        for (int start = -(y % pitch); row >= 0 && start < canvas.cols; start += pitch) {
            for (int x = std::max(0, start); x < std::min(start + width, canvas.cols); ++x) {
                if (columns[x] >= 0 && holes(row, columns[x])) canvas(y, x) = missing_stripe_colour;
            }
        }
    }
}

Pyramid::Pyramid(const cv::Mat3b& picture) : levels_{picture} {
    while (std::max(levels_.back().cols, levels_.back().rows) > 256) {
        const cv::Mat3b& last = levels_.back();
        cv::Mat3b half;
        cv::resize(last, half, {(last.cols + 1) / 2, (last.rows + 1) / 2}, 0, 0, cv::INTER_LINEAR);
        levels_.push_back(half);
    }
}

cv::Mat3b Pyramid::draw(const Viewport& viewport, cv::Vec3b background) const {
    cv::Mat3b canvas(viewport.canvas);
    const cv::Mat3b blank(1, canvas.cols, background);
    for (int y = 0; y < canvas.rows; ++y) std::memcpy(canvas.ptr(y), blank.data, 3 * blank.total());
    const cv::Point2d corner = viewport.origin + cv::Point2d(size().width, size().height) * viewport.zoom;
    const cv::Rect covered = cv::Rect(cv::Point(viewport.origin), cv::Point(corner)) & cv::Rect({}, viewport.canvas);
    if (covered.empty()) return canvas;

    size_t level = 0;
    while (level + 1 < levels_.size() && viewport.zoom * size().width / levels_[level].cols <= 0.6) ++level;
    const cv::Mat3b& source = levels_[level];
    const cv::Point2d step(source.cols / (viewport.zoom * size().width), source.rows / (viewport.zoom * size().height));
    const cv::Point2d start((covered.x + 0.5 - viewport.origin.x) * step.x,
                            (covered.y + 0.5 - viewport.origin.y) * step.y);
    cv::Mat3b target = canvas(covered);
    if (viewport.zoom < 2 && viewport.zoom != 1) {
        draw_smoothly(source, start - cv::Point2d(0.5, 0.5), step, target);
        return canvas;
    }
    std::vector<int> columns(covered.width);
    for (int x = 0; x < covered.width; ++x) columns[x] = std::clamp(cvFloor(start.x + x * step.x), 0, source.cols - 1);
    for (int y = 0; y < covered.height; ++y) {
        const cv::Vec3b* row = source[std::clamp(cvFloor(start.y + y * step.y), 0, source.rows - 1)];
        std::transform(columns.begin(), columns.end(), target[y], [row](int x) { return row[x]; });
    }
    return canvas;
}

}  // namespace depthlens
