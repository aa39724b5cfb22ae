#include "core/drawing/viewport.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>

#include "core/drawing/colour_map.h"

namespace depthlens {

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
    cv::Mat3b canvas(viewport.canvas, background);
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
        // OpenCV warps only pictures of under 32767 pixels a side, so it gets just the part in view.
        const cv::Rect part = cv::Rect(cvFloor(start.x) - 1, cvFloor(start.y) - 1, cvCeil(covered.width * step.x) + 3,
                                       cvCeil(covered.height * step.y) + 3) &
                              cv::Rect({}, source.size());
        const cv::Matx23d source_from_target(step.x, 0, start.x - 0.5 - part.x, 0, step.y, start.y - 0.5 - part.y);
        cv::warpAffine(source(part), target, source_from_target, covered.size(),
                       cv::INTER_LINEAR | cv::WARP_INVERSE_MAP, cv::BORDER_REPLICATE);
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
