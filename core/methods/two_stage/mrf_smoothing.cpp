#include <opencv2/core/hal/hal.hpp>
#include <opencv2/core/hal/intrin.hpp>

#include <algorithm>
#include <cmath>

#include "core/base/parallel.h"
#include "core/base/vectorised.h"
#include "core/methods/two_stage/mrf.h"

#if defined(__GNUC__) && !defined(__clang__)
#define DEPTHLENS_INDEPENDENT_LANES _Pragma("GCC ivdep")
#else
#define DEPTHLENS_INDEPENDENT_LANES
#endif

namespace depthlens {
namespace {

// A tridiagonal system is solved step by step, so the vector's lanes hold neighbouring lines. Columns lie that way
// in memory; rows are transposed, a band at a time.
constexpr int transposed_rows = 16;
constexpr int strip = 480;  // columns; narrower strips defeat the processor's prefetching

/// Eq. 6 for `count` links, from the pixels that start at `from` to those that start at `to`.
DEPTHLENS_VECTORISED void link_weights(const Mrf& field, cv::Point from, cv::Point to, int count, float* weights) {
    if (count == 0) return;
    const float *a = &field.levels(from), *b = &field.levels(to);
    const uchar *a_valid = &field.valid(from), *b_valid = &field.valid(to);
    const float factor = -0.5F / field.variance;
    for (int x = 0; x < count; ++x) {
        const float exponent = factor * (a[x] - b[x]) * (a[x] - b[x]);
        weights[x] = ((exponent > Mrf::least_exponent) & ((a_valid[x] & b_valid[x]) != 0)) ? exponent : 1;
    }
    cv::hal::exp32f(weights, weights, count);
    for (int x = 0; x < count; ++x) weights[x] = weights[x] > 2 ? 0 : weights[x];  // the cut links, marked by e
}

DEPTHLENS_VECTORISED void data_term(const Mrf& field, int y, float* sum, float* mass) {
    const float* levels = field.levels[y];
    const uchar* reliable = field.reliable[y];
    const float pull = field.pull;
    const int width = field.levels.cols;
    for (int x = 0; x < width; ++x) {
        mass[x] = reliable[x] ? 1 : pull;
        sum[x] = mass[x] * levels[x];
    }
}

/// Both sides are multiples of 4, and both matrices are continuous.
void transpose(const float* from, ptrdiff_t rows, ptrdiff_t columns, float* to) {
    for (ptrdiff_t y = 0; y < rows; y += 4) {
        for (ptrdiff_t x = 0; x < columns; x += 4) {
            const float* in = from + y * columns + x;
            float* out = to + x * rows + y;
            cv::v_float32x4 a, b, c, d;
            cv::v_transpose4x4(cv::v_load(in), cv::v_load(in + columns), cv::v_load(in + 2 * columns),
                               cv::v_load(in + 3 * columns), a, b, c, d);
            cv::v_store(out, a);
            cv::v_store(out + rows, b);
            cv::v_store(out + 2 * rows, c);
            cv::v_store(out + 3 * rows, d);
        }
    }
}

/// Lines that lie side by side, `stride` apart from step to step.
struct Lines {
    float* sum;
    float* mass;
    float* links;  ///< `lanes` apart. Link i joins steps i - 1 and i; links 0 and `length` are 0.
    ptrdiff_t stride;
    int length;
    int lanes;
};

/// Solves (1 + lambda * Laplacian) u = u along each line, for the sum and the mass, by Gaussian elimination.
/// Its ratios overwrite the links.
DEPTHLENS_VECTORISED void solve_lines(const Lines lines, float lambda) {
    const ptrdiff_t stride = lines.stride, lanes = lines.lanes;
    for (ptrdiff_t i = 0; i < lines.length; ++i) {
        float *sum = lines.sum + i * stride, *mass = lines.mass + i * stride, *links = lines.links + i * lanes;
        const ptrdiff_t back = i > 0 ? stride : 0;
        const float* last_ratio = i > 0 ? links - lanes : links;
        DEPTHLENS_INDEPENDENT_LANES
        for (ptrdiff_t k = 0; k < lanes; ++k) {
            const float before = lambda * links[k], after = lambda * links[k + lanes];
            const float scale = 1 / (1 + after + before * (1 - last_ratio[k]));
            links[k] = after * scale;
            sum[k] = (sum[k] + before * sum[k - back]) * scale;
            mass[k] = (mass[k] + before * mass[k - back]) * scale;
        }
    }
    for (ptrdiff_t i = lines.length - 2; i >= 0; --i) {
        float *sum = lines.sum + i * stride, *mass = lines.mass + i * stride;
        const float* ratio = lines.links + i * lanes;
        DEPTHLENS_INDEPENDENT_LANES
        for (ptrdiff_t k = 0; k < lanes; ++k) {
            sum[k] += ratio[k] * sum[k + stride];
            mass[k] += ratio[k] * mass[k + stride];
        }
    }
}

/// The field, padded to whole bands with pixels that have no links. Weights are computed where they are used,
/// which is faster than giving them memory.
class Smoother {
public:
    Smoother(const Mrf& field, const Context& context)
        : field_(field),
          size_(field.levels.size()),
          sum_(static_cast<int>(cv::alignSize(size_.height, transposed_rows)),
               static_cast<int>(cv::alignSize(size_.width, transposed_rows))),
          mass_(sum_.size()) {
        parallel_blocks(sum_.rows, 64, context, [&](int begin, int end) {
            for (int y = begin; y < end; ++y) {
                const int filled = y < size_.height ? size_.width : 0;
                if (filled > 0) data_term(field, y, sum_[y], mass_[y]);
                std::fill(sum_[y] + filled, sum_[y] + sum_.cols, 0.F);
                std::fill(mass_[y] + filled, mass_[y] + sum_.cols, 1.F);
            }
        });
    }

    void smooth_rows(float lambda, const Context& context) {
        const int width = sum_.cols;
        parallel_blocks(sum_.rows, 4 * transposed_rows, context, [&](int begin, int end) {
            cv::Mat1f weights(transposed_rows, width);
            cv::Mat1f scratch = cv::Mat1f::zeros(3, (width + 1) * transposed_rows);
            float *sum = scratch[0], *mass = scratch[1], *links = scratch[2];
            for (int top = begin; top < end; top += transposed_rows) {
                weights = 0;
                for (int y = top; y < std::min(top + transposed_rows, size_.height); ++y) {
                    link_weights(field_, {0, y}, {1, y}, size_.width - 1, weights[y - top] + 1);
                }
                transpose(weights[0], transposed_rows, width, links);
                transpose(sum_[top], transposed_rows, width, sum);
                transpose(mass_[top], transposed_rows, width, mass);
                solve_lines({sum, mass, links, transposed_rows, width, transposed_rows}, lambda);
                transpose(sum, width, transposed_rows, sum_[top]);
                transpose(mass, width, transposed_rows, mass_[top]);
            }
        });
    }

    void smooth_columns(float lambda, const Context& context) {
        parallel_blocks(size_.width, strip, context, [&](int begin, int end) {
            cv::Mat1f links(size_.height + 1, end - begin);
            links.row(0) = 0;
            links.row(size_.height) = 0;
            for (int y = 1; y < size_.height; ++y)
                link_weights(field_, {begin, y - 1}, {begin, y}, links.cols, links[y]);
            solve_lines({sum_[0] + begin, mass_[0] + begin, links[0], sum_.cols, size_.height, links.cols}, lambda);
        });
    }

    cv::Mat1f take_result() {
        parallel_blocks(sum_.rows, 64, {}, [&](int begin, int end) {
            cv::divide(sum_.rowRange(begin, end), mass_.rowRange(begin, end), sum_.rowRange(begin, end));
        });
        const cv::Mat1f result = sum_(cv::Rect({}, size_));
        return result.size() == sum_.size() ? result : result.clone();
    }

private:
    const Mrf& field_;
    cv::Size size_;
    cv::Mat1f sum_, mass_;
};

}  // namespace

cv::Mat1f solve_by_smoothing(const Mrf& field, int sweeps, const Context& context) {
    const auto step = [&](int index) {
        return context.part(index / (2.0 * sweeps + 1), (index + 1) / (2.0 * sweeps + 1));
    };
    Smoother smoother(field, step(0));
    for (int sweep = 0; sweep < sweeps; ++sweep) {
        // Each sweep is a quarter as strong as the last, and removes its streaks. Together they are as strong as alpha.
        const double share = 3 * std::pow(4, sweeps - 1 - sweep) / (std::pow(4, sweeps) - 1);
        const auto lambda = static_cast<float>(share * field.alpha);
        smoother.smooth_rows(lambda, step(2 * sweep + 1));
        smoother.smooth_columns(lambda, step(2 * sweep + 2));
    }
    return smoother.take_result();
}

}  // namespace depthlens
