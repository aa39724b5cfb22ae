#include "core/drawing/ink.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "core/base/mask_scan.h"

namespace depthlens {

void Ink::fill(const cv::Mat1b& mask) {
    const cv::Rect visible = viewport_.visible(mask.size());
    // The canvas pixels whose centres a picture pixel covers, and at least one.
    const auto span = [this](int pixel, double origin, int limit) {
        const int begin = cvCeil(origin + pixel * viewport_.zoom - 0.5);
        const int end = std::max(begin + 1, cvCeil(origin + (pixel + 1) * viewport_.zoom - 0.5));
        return cv::Range(std::clamp(begin, 0, limit), std::clamp(end, 0, limit));
    };
    std::vector<cv::Range> columns;
    for (int x = visible.x; x < visible.br().x; ++x) columns.push_back(span(x, viewport_.origin.x, coverage_.cols));
    std::vector<uchar> merged(visible.width);
    for (int y = visible.y; y < visible.br().y;) {
        const cv::Range rows = span(y, viewport_.origin.y, coverage_.rows);
        // Rows that land on the same place are drawn as one.
        std::copy_n(mask[y] + visible.x, visible.width, merged.begin());
        while (++y < visible.br().y && span(y, viewport_.origin.y, coverage_.rows) == rows)
            std::transform(merged.begin(), merged.end(), mask[y] + visible.x, merged.begin(), std::bit_or());
        cv::Range run(0, 0);  // of canvas columns, which is drawn when it ends
        const auto draw_run = [&] {
            for (int row = rows.start; row < rows.end; ++row) std::fill_n(coverage_[row] + run.start, run.size(), 255);
        };
        for_each_set(merged.data(), 0, visible.width, [&](int x) {
            const cv::Range across = columns[x];
            if (across.start > run.end) {
                draw_run();
                run.start = across.start;
            }
            run.end = std::max(run.end, across.end);
        });
        draw_run();
    }
}

void Ink::line(cv::Point2f from, cv::Point2f to, float width) {
    const float reach = width / 2 + 0.5F;
    const int left = std::max(0, cvCeil(std::min(from.x, to.x) - reach - 0.5F));
    const int right = std::min(coverage_.cols - 1, cvFloor(std::max(from.x, to.x) + reach - 0.5F));
    const int top = std::max(0, cvCeil(std::min(from.y, to.y) - reach - 0.5F));
    const int bottom = std::min(coverage_.rows - 1, cvFloor(std::max(from.y, to.y) + reach - 0.5F));
    if (left > right) return;
    const cv::Point2f direction = to - from;
    const float inverse_length = 1 / std::max(1e-6F, direction.dot(direction));
    for (int y = top; y <= bottom; ++y) {
        for (int x = left; x <= right; ++x) {
            const cv::Point2f offset = cv::Point2f(cv::Point(x, y)) + cv::Point2f(0.5F, 0.5F) - from;
            const cv::Point2f away = offset - direction * std::clamp(offset.dot(direction) * inverse_length, 0.F, 1.F);
            const float covered = std::clamp(reach - std::sqrt(away.dot(away)), 0.F, 1.F);
            coverage_(y, x) = std::max(coverage_(y, x), static_cast<uchar>(255 * covered));
        }
    }
}

void Ink::stroke(const EdgeSet& edges, const Piece& piece, float width) {
    if (width <= 1 && viewport_.zoom <= 1) {
        const cv::Rect canvas({}, viewport_.canvas);
        for (int i = 0; i < piece.count; ++i) {
            const cv::Point2d place = viewport_.to_canvas(edges.point(piece, i).pixel);
            if (const cv::Point pixel(cvFloor(place.x), cvFloor(place.y)); canvas.contains(pixel))
                coverage_(pixel) = 255;
        }
        return;
    }
    const int stride = std::max(1, cvRound(1.5 / viewport_.zoom));
    for (int i = 0; i == 0 || i + 1 < piece.count; i += stride) {
        line(viewport_.to_canvas(edges.point(piece, i).position),
             viewport_.to_canvas(edges.point(piece, std::min(i + stride, piece.count - 1)).position), width);
    }
}

void Ink::apply(cv::Mat3b& canvas, cv::Vec3b colour, double opacity) {
    const int strength = cvRound(256 * opacity);
    for (int y = 0; y < canvas.rows; ++y) {
        uchar* coverage = coverage_[y];
        cv::Vec3b* row = canvas[y];
        for_each_set(coverage, 0, canvas.cols, [&](int x) {
            const int weight = (coverage[x] + 1) * strength;
            for (int c = 0; c < 3; ++c)
                row[x][c] = static_cast<uchar>(row[x][c] + (((colour[c] - row[x][c]) * weight + 32768) >> 16));
            coverage[x] = 0;
        });
    }
}

}  // namespace depthlens
