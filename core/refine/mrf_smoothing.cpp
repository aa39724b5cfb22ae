#include <opencv2/core/hal/hal.hpp>
#include <opencv2/core/hal/intrin.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/model/parallel.h"
#include "core/model/vectorised.h"
#include "core/refine/mrf.h"

namespace depthlens {
namespace {

// A tridiagonal system is solved step by step, so the vector's lanes hold neighbouring lines. Columns lie that way
// in memory; rows are transposed, a band at a time.
constexpr int band = 16;
constexpr int strip = 128;

/// Eq. 6 for `count` links, from the pixels that start at `from` to those that start at `to`.
DEPTHLENS_VECTORISED void link_weights(const Mrf& field, cv::Point from, cv::Point to, int count, float* weights) {
    if (count == 0) return;
    const float *a = &field.levels(from), *b = &field.levels(to);
    const uchar *a_valid = &field.valid(from), *b_valid = &field.valid(to);
    const float factor = -0.5F / field.variance;
    for (int x = 0; x < count; ++x) {
        const float exponent = factor * (a[x] - b[x]) * (a[x] - b[x]);
        weights[x] = (exponent > Mrf::least_exponent) & ((a_valid[x] & b_valid[x]) != 0) ? exponent : 1;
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

/// Lines that lie side by side. Link i joins steps i - 1 and i; links 0 and `length` are 0.
struct Lines {
    float* sum;
    float* mass;
    const float* links;
    ptrdiff_t stride;
    int length;
    int lanes;
};

/// Solves (1 + lambda * Laplacian) u = u along each line, for the sum and the mass, by Gaussian elimination.
DEPTHLENS_VECTORISED void solve_lines(const Lines lines, float lambda, float* ratios) {
    const ptrdiff_t stride = lines.stride, lanes = lines.lanes;
    std::fill_n(ratios, lanes, 0.F);
    for (ptrdiff_t i = 0; i < lines.length; ++i) {
        float *sum = lines.sum + i * stride, *mass = lines.mass + i * stride, *ratio = ratios + (i + 1) * lanes;
        const float* links = lines.links + i * stride;
        const ptrdiff_t back = i > 0 ? stride : 0;
#pragma GCC ivdep
        for (ptrdiff_t k = 0; k < lanes; ++k) {
            const float before = lambda * links[k], after = lambda * links[k + stride];
            const float scale = 1 / (1 + after + before * (1 - ratio[k - lanes]));
            ratio[k] = after * scale;
            sum[k] = (sum[k] + before * sum[k - back]) * scale;
            mass[k] = (mass[k] + before * mass[k - back]) * scale;
        }
    }
    for (ptrdiff_t i = lines.length - 2; i >= 0; --i) {
        float *sum = lines.sum + i * stride, *mass = lines.mass + i * stride;
        const float* ratio = ratios + (i + 1) * lanes;
#pragma GCC ivdep
        for (ptrdiff_t k = 0; k < lanes; ++k) {
            sum[k] += ratio[k] * sum[k + stride];
            mass[k] += ratio[k] * mass[k + stride];
        }
    }
}

/// The field, padded to whole bands with pixels that have no links.
class Smoother {
public:
    Smoother(const Mrf& field, const Context& context)
        : size_(field.levels.size()),
          width_(static_cast<int>(cv::alignSize(size_.width, band))),
          bands_((size_.height + band - 1) / band),
          sum_(bands_ * band, width_),
          mass_(sum_.size()),
          column_links_(size_.height + 1, width_),
          row_links_(bands_, (width_ + 1) * band) {
        column_links_.row(size_.height) = 0;
        parallel_blocks(bands_, 4, context, [&](int begin, int end) {
            cv::Mat1f links(band, width_);
            for (int i = begin; i < end; ++i) {
                links = 0;
                for (int y = i * band; y < (i + 1) * band; ++y) set_up_row(field, y, links[y % band]);
                transpose(links[0], band, width_, row_links_[i]);
                std::fill_n(&row_links_(i, width_ * band), band, 0.F);
            }
        });
    }

    void smooth_rows(float lambda, const Context& context) {
        parallel_blocks(bands_, 8, context, [&](int begin, int end) {
            cv::Mat1f scratch(3, (width_ + 1) * band);
            for (int i = begin; i < end; ++i) {
                transpose(sum_[i * band], band, width_, scratch[0]);
                transpose(mass_[i * band], band, width_, scratch[1]);
                solve_lines({scratch[0], scratch[1], row_links_[i], band, width_, band}, lambda, scratch[2]);
                transpose(scratch[0], width_, band, sum_[i * band]);
                transpose(scratch[1], width_, band, mass_[i * band]);
            }
        });
    }

    void smooth_columns(float lambda, const Context& context) {
        parallel_blocks(width_, strip, context, [&](int begin, int end) {
            cv::Mat1f ratios(size_.height + 1, end - begin);
            solve_lines(
                {sum_[0] + begin, mass_[0] + begin, column_links_[0] + begin, width_, size_.height, end - begin},
                lambda, ratios[0]);
        });
    }

    cv::Mat1f take_result() {
        cv::divide(sum_, mass_, sum_);
        return sum_(cv::Rect({}, size_));
    }

private:
    void set_up_row(const Mrf& field, int y, float* row_links) {
        const int filled = y < size_.height ? size_.width : 0;
        std::fill(sum_[y] + filled, sum_[y] + width_, 0.F);
        std::fill(mass_[y] + filled, mass_[y] + width_, 1.F);
        if (filled == 0) return;
        data_term(field, y, sum_[y], mass_[y]);
        link_weights(field, {0, y}, {1, y}, filled - 1, row_links + 1);
        const int linked = y > 0 ? filled : 0;
        link_weights(field, {0, y - 1}, {0, y}, linked, column_links_[y]);
        std::fill(column_links_[y] + linked, column_links_[y] + width_, 0.F);
    }

    cv::Size size_;
    int width_;
    int bands_;
    cv::Mat1f sum_, mass_;
    cv::Mat1f column_links_;
    cv::Mat1f row_links_;  ///< a transposed band in each row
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
