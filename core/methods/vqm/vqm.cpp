#include "core/methods/vqm/vqm.h"

#include <algorithm>
#include <numeric>
#include <vector>

#include "core/base/parallel.h"
#include "core/methods/vqm/vqm_kernels.h"

namespace depthlens {
namespace {

constexpr int rows_at_once = 32;

ColumnMoments moments_from(cv::Mat1f& three_rows, int column) {
    return {three_rows[0] + column, three_rows[1] + column, three_rows[2] + column};
}

/// The local deviation of a map that `rows_of` gives in bands, so that it need not be made whole.
cv::Mat1f deviation_of(cv::Size size, int window, const Context& context,
                       const std::function<cv::Mat1f(cv::Range)>& rows_of) {
    const int radius = window / 2;
    cv::Mat1f deviation(size);
    parallel_blocks(size.height, rows_at_once, context, [&](int begin, int end) {
        const int first = std::max(0, begin - radius);
        const cv::Mat1f values = rows_of({first, std::min(size.height, end + radius)});
        cv::Mat1f columns = cv::Mat1f::zeros(3, size.width + 2 * radius);
        for (int y = begin - first; y < end - first; ++y) {
            const int top = std::max(0, y - radius), bottom = std::min(values.rows, y + radius + 1);
            column_moments(values[top], static_cast<ptrdiff_t>(values.step1()), bottom - top, size.width,
                           moments_from(columns, radius));
            window_deviations(values[y], moments_from(columns, 0), size.width, window, deviation[first + y]);
        }
    });
    return deviation;
}

}  // namespace

cv::Mat1f blockwise_view(const cv::Mat1b& reference, const SynthesizedView& view, const ViewChange& change, int block,
                         const Context& context) {
    CV_Assert(view.disparity.isContinuous() && view.guessed.isContinuous());
    const int width = reference.cols;
    cv::Mat1f result(reference.size());
    cv::Mat1b padded;
    cv::copyMakeBorder(reference, padded, 0, 1, 0, 3, cv::BORDER_CONSTANT | cv::BORDER_ISOLATED);
    const BackwardWarp backward(change);
    parallel_blocks(result.rows, 8 * block, context, [&](int begin, int end) {
        std::vector<float> sums(width), counts(width), shifts_x(width), shifts_y(width);
        for (int top = begin; top < end; top += block) {
            const int bottom = std::min(top + block, end);
            seen_column_sums(view.disparity[top], view.guessed[top], bottom - top, width, sums.data(), counts.data());
            for (int left = 0; left < width; left += block) {
                const int right = std::min(left + block, width);
                const auto sum_of = [&](const std::vector<float>& columns) {
                    return std::accumulate(columns.begin() + left, columns.begin() + right, 0.F);
                };
                const cv::Point2f middle = cv::Point2f(cv::Point(left + right - 1, top + bottom - 1)) / 2;
                const cv::Point2f shift = backward(middle, sum_of(sums) / sum_of(counts)) - middle;
                std::fill_n(&shifts_x[left], right - left, shift.x);
                std::fill_n(&shifts_y[left], right - left, shift.y);
            }
            for (int y = top; y < bottom; ++y)
                fetch_shifted({padded[0], padded.cols, width, reference.rows}, y, shifts_x.data(), shifts_y.data(),
                              result[y]);
        }
    });
    return result;
}

VqmFrame ideal_depth(const cv::Mat1f& expected, const cv::Mat1b& rendered, const SynthesizedView& view,
                     ValueRange range, double alpha, const Context& context) {
    const cv::Size size = rendered.size();
    const cv::Vec2f line = cv::Vec2d(1, -range.low) / range.span();
    VqmFrame frame{cv::Mat1f(size), cv::Mat1f(size), cv::Mat1f(size)};
    parallel_blocks(size.height, rows_at_once, context, [&](int begin, int end) {
        for (int y = begin; y < end; ++y)
            ideal_depth_row({expected[y], rendered[y], view.disparity[y], view.guessed[y], line[0], line[1],
                             static_cast<float>(alpha / 255)},
                            size.width, frame.depth[y], frame.ideal[y], frame.difference[y]);
    });
    return frame;
}

cv::Mat1f local_deviation(const cv::Mat1f& values, int window, const Context& context) {
    return deviation_of(values.size(), window, context, [&](cv::Range rows) { return values.rowRange(rows); });
}

VqmMaps vqm_maps(const VqmFrame& now, const VqmFrame* before, int window, const Context& context) {
    VqmMaps maps{.so = local_deviation(now.difference, window, context.part(0, 0.3))};  // eq. 16
    const auto of_change = [&](cv::Mat1f VqmFrame::*map, const Context& part) {
        return deviation_of(maps.so.size(), window, part, [&](cv::Range rows) {
            return cv::Mat1f((now.*map).rowRange(rows) - (before->*map).rowRange(rows));
        });
    };
    if (before) {
        maps.to = of_change(&VqmFrame::difference, context.part(0.3, 0.6));  // eq. 17
        maps.ti = of_change(&VqmFrame::depth, context.part(0.6, 0.9));       // eq. 18
    }
    maps.pooled.create(maps.so.size());
    parallel_blocks(maps.so.rows, rows_at_once, context.part(0.9, 1), [&](int begin, int end) {
        pool_outliers(maps.so[begin], before ? maps.to[begin] : nullptr, before ? maps.ti[begin] : nullptr,
                      (end - begin) * maps.so.cols, vqm_best, maps.pooled[begin]);
    });
    return maps;
}

double mean_of_known(const cv::Mat1f& values) {
    std::vector<cv::Vec2d> bands((values.rows + rows_at_once - 1) / rows_at_once);  // the sum and the count
    parallel_blocks(values.rows, rows_at_once, {}, [&](int begin, int end) {
        cv::Mat1f columns(3, values.cols);
        column_moments(values[begin], static_cast<ptrdiff_t>(values.step1()), end - begin, values.cols,
                       moments_from(columns, 0));
        bands[begin / rows_at_once] = {cv::sum(columns.row(1))[0], cv::sum(columns.row(0))[0]};
    });
    const cv::Vec2d all = std::accumulate(bands.begin(), bands.end(), cv::Vec2d());
    return all[1] > 0 ? all[0] / all[1] : NAN;
}

}  // namespace depthlens
