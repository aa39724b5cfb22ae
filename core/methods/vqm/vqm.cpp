#include "core/methods/vqm/vqm.h"

#include "core/base/four_floats.h"
#include "core/base/parallel.h"
#include "core/base/vectorised.h"

namespace depthlens {
namespace {

constexpr int rows_at_once = 32;

/// Below this, a quarter of an 8-bit level, a deviation is rounding and counts as zero in the intersection.
constexpr float least_outlier = 1e-3F;

float power_6(float x) {
    return x * x * x * (x * x * x);
}

float power_8(float x) {
    const float fourth = x * x * (x * x);
    return fourth * fourth;
}

float mean_disparity(const SynthesizedView& view, const cv::Rect& block) {
    float sum = 0, count = 0;
    for (int y = block.y; y < block.br().y; ++y) {
        const float* disparity = view.disparity[y];
        const uchar* guessed = view.guessed[y];
        for (int x = block.x; x < block.br().x; ++x) {
            sum += guessed[x] ? 0 : disparity[x];
            count += guessed[x] ? 0.F : 1.F;
        }
    }
    return sum / count;
}

/// out[i] = a[i] + part * (b[i] - a[i])
void mix(const uchar* a, const uchar* b, float part, int count, float* out) {
    if (count < 4) {
        for (int i = 0; i < count; ++i) out[i] = static_cast<float>(a[i]) + part * static_cast<float>(b[i] - a[i]);
        return;
    }
    for (int next = 0; next < count; next += 4) {
        const int i = std::min(next, count - 4);
        cv::v_store(out + i, four_floats(a + i) + cv::v_setall_f32(part) * (four_floats(b + i) - four_floats(a + i)));
    }
}

/// Copies the block from `shift` away, bilinearly.
void copy_shifted(const cv::Mat1b& reference, const cv::Rect& block, cv::Point2f shift, cv::Mat1f& result) {
    const bool near = std::abs(shift.x) + std::abs(shift.y) < 1e6F;
    const cv::Point whole = near ? cv::Point(cvFloor(shift.x), cvFloor(shift.y)) : cv::Point(reference.size());
    const cv::Point2f part = shift - cv::Point2f(whole);
    const cv::Point next(part.x > 0 ? 1 : 0, part.y > 0 ? 1 : 0);
    const int first = std::max(block.x, -whole.x), stop = std::min(block.br().x, reference.cols - whole.x - next.x);
    for (int y = block.y; y < block.br().y; ++y) {
        float* out = result[y];
        const bool inside = y + whole.y >= 0 && y + whole.y + next.y < reference.rows;
        if (!inside || stop - first < block.width) std::fill_n(out + block.x, block.width, NAN);
        if (!inside || stop <= first) continue;
        const uchar* upper = &reference(y + whole.y, first + whole.x);
        mix(upper, upper + next.x, part.x, stop - first, out + first);
        if (next.y == 0) continue;
        const uchar* lower = &reference(y + whole.y + 1, first + whole.x);
        for (int i = 0; i < stop - first; ++i)
            out[first + i] += part.y * (static_cast<float>(lower[i]) +
                                        part.x * static_cast<float>(lower[i + next.x] - lower[i]) - out[first + i]);
    }
}

DEPTHLENS_VECTORISED void add_moments(const float* __restrict values, int width, float* __restrict count,
                                      float* __restrict sum, float* __restrict squares) {
    for (int x = 0; x < width; ++x) {
        const float value = std::isnan(values[x]) ? 0 : values[x];
        count[x] += std::isnan(values[x]) ? 0.F : 1.F;
        sum[x] += value;
        squares[x] += value * value;
    }
}

DEPTHLENS_VECTORISED void sum_along(const float* __restrict padded, int width, int window, float* __restrict sums) {
    std::copy_n(padded, width, sums);
    for (int offset = 1; offset < window; offset += 2) {
        for (int x = 0; x < width; ++x) sums[x] += padded[x + offset] + padded[x + offset + 1];
    }
}

DEPTHLENS_VECTORISED void deviation_from(const float* values, const cv::Mat1f& moments, float* __restrict out) {
    const float *count = moments[0], *sum = moments[1], *squares = moments[2];
    for (int x = 0, width = moments.cols; x < width; ++x) {
        const float share = 1 / count[x], mean = sum[x] * share;
        const float deviation = std::sqrt(std::max(0.F, squares[x] * share - mean * mean));
        out[x] = std::isnan(values[x]) ? NAN : deviation;
    }
}

DEPTHLENS_VECTORISED void ideal_row(const float* expected, const uchar* rendered, const float* disparity,
                                    const uchar* guessed, int width, cv::Vec2f level_line, float gain,
                                    float* __restrict depth, float* __restrict ideal, float* __restrict difference) {
    const auto in_range = [](float level) { return std::min(std::max(level, 0.F), 1.F); };  // keeps NaN
    const float slope = level_line[0], intercept = level_line[1];
    for (int x = 0; x < width; ++x) {
        const float level = in_range(disparity[x] * slope + intercept);
        const float error = expected[x] - static_cast<float>(rendered[x]) + (guessed[x] ? NAN : 0.F);
        const float better = in_range(level + gain * error);  // eq. 6 and 7
        depth[x] = level + 0 * error;                         // NaN where the error is
        ideal[x] = better;
        difference[x] = std::abs(better - level);  // eq. 15
    }
}

}  // namespace

cv::Mat1f blockwise_view(const cv::Mat1b& reference, const SynthesizedView& view, const ViewChange& change, int block,
                         const Context& context) {
    cv::Mat1f result(reference.size());
    const BackwardWarp backward(change);
    parallel_blocks(result.rows, 8 * block, context, [&](int begin, int end) {
        for (int y = begin; y < end; y += block) {
            for (int x = 0; x < result.cols; x += block) {
                const cv::Rect area(x, y, std::min(block, result.cols - x), std::min(block, end - y));
                const cv::Point2f middle = cv::Point2f(area.tl() + area.br() - cv::Point(1, 1)) / 2;
                copy_shifted(reference, area, backward(middle, mean_disparity(view, area)) - middle, result);
            }
        }
    });
    return result;
}

VqmFrame ideal_depth(const cv::Mat1f& expected, const cv::Mat1b& rendered, const SynthesizedView& view,
                     ValueRange range, double alpha, const Context& context) {
    const cv::Size size = rendered.size();
    const cv::Vec2f level_line = cv::Vec2d(1, -range.low) / range.span();
    VqmFrame frame{cv::Mat1f(size), cv::Mat1f(size), cv::Mat1f(size)};
    parallel_blocks(size.height, rows_at_once, context, [&](int begin, int end) {
        for (int y = begin; y < end; ++y)
            ideal_row(expected[y], rendered[y], view.disparity[y], view.guessed[y], size.width, level_line,
                      static_cast<float>(alpha / 255), frame.depth[y], frame.ideal[y], frame.difference[y]);
    });
    return frame;
}

cv::Mat1f local_deviation(const cv::Mat1f& values, int window, const Context& context) {
    const int radius = window / 2, width = values.cols;
    cv::Mat1f deviation(values.size());
    parallel_blocks(values.rows, rows_at_once, context, [&](int begin, int end) {
        cv::Mat1f columns(3, width + 2 * radius), moments(3, width);
        for (int y = begin; y < end; ++y) {
            std::fill_n(columns[0], columns.total(), 0.F);
            for (int row = std::max(0, y - radius); row <= std::min(values.rows - 1, y + radius); ++row)
                add_moments(values[row], width, columns[0] + radius, columns[1] + radius, columns[2] + radius);
            for (int moment = 0; moment < 3; ++moment) sum_along(columns[moment], width, window, moments[moment]);
            deviation_from(values[y], moments, deviation[y]);
        }
    });
    return deviation;
}

float pooled_quality(float so, float to, float ti) {
    const float intersection = std::min(so, to) > least_outlier ? 1 : 0;
    return vqm_best * power_8(1 - so * intersection) * power_8(1 - ti) * power_6(1 - to);  // eq. 19
}

VqmMaps vqm_maps(const VqmFrame& now, const VqmFrame* before, int window, const Context& context) {
    VqmMaps maps{.so = local_deviation(now.difference, window, context.part(0, 0.3))};  // eq. 16
    if (before) {
        maps.to =
            local_deviation(cv::Mat1f(now.difference - before->difference), window, context.part(0.3, 0.6));  // eq. 17
        maps.ti = local_deviation(cv::Mat1f(now.depth - before->depth), window, context.part(0.6, 0.9));      // eq. 18
    }
    maps.pooled.create(maps.so.size());
    parallel_blocks(maps.so.rows, rows_at_once, context.part(0.9, 1), [&](int begin, int end) {
        const int count = (end - begin) * maps.so.cols;
        const float* so = maps.so[begin];
        float* pooled = maps.pooled[begin];
        if (before) {
            const float *to = maps.to[begin], *ti = maps.ti[begin];
            for (int i = 0; i < count; ++i) pooled[i] = pooled_quality(so[i], to[i], ti[i]);
        } else {
            for (int i = 0; i < count; ++i) pooled[i] = vqm_best * power_8(1 - so[i]);
        }
    });
    return maps;
}

double mean_of_known(const cv::Mat1f& values) {
    double sum = 0, count = 0;
    cv::Mat1f columns(3, values.cols);
    for (int begin = 0; begin < values.rows; begin += rows_at_once) {
        columns = 0;
        for (int y = begin; y < std::min(values.rows, begin + rows_at_once); ++y)
            add_moments(values[y], values.cols, columns[0], columns[1], columns[2]);
        count += cv::sum(columns.row(0))[0];
        sum += cv::sum(columns.row(1))[0];
    }
    return count > 0 ? sum / count : NAN;
}

}  // namespace depthlens
