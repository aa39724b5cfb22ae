#include <algorithm>
#include <cmath>
#include <functional>

#include "core/base/parallel.h"
#include "core/methods/two_stage/mrf.h"
#include "core/methods/two_stage/smoothing_kernels.h"

namespace depthlens {
namespace {

// A tridiagonal system is solved step by step, so the vector's lanes hold neighbouring lines. Columns lie that way
// in memory; rows are transposed, a band at a time.
constexpr int transposed_rows = 16;
constexpr int strip = 480;  // columns; narrower strips defeat the processor's prefetching

/// Eq. 6 for `count` links, from the pixels that start at `from` to those that start at `to`.
void weigh_links(const Mrf& field, cv::Point from, cv::Point to, int count, float* weights) {
    if (count > 0)
        link_weights({&field.levels(from), &field.valid(from)}, {&field.levels(to), &field.valid(to)}, count,
                     -0.5F / field.variance, Mrf::least_exponent, weights);
}

/// The field, padded to whole bands with pixels that have no links. Weights are computed where they are used,
/// which is faster than giving them memory.
class Smoother {
public:
    explicit Smoother(const Mrf& field)
        : field_(field),
          size_(field.levels.size()),
          sum_(static_cast<int>(cv::alignSize(size_.height, transposed_rows)),
               static_cast<int>(cv::alignSize(size_.width, transposed_rows))),
          mass_(sum_.size()) {}

    /// The first sweep begins here, and fills each band with the data term while it is in the cache.
    void smooth_rows(float lambda, bool is_first, const Context& context) {
        const int width = sum_.cols;
        parallel_blocks(sum_.rows, 4 * transposed_rows, context, [&](int begin, int end) {
            cv::Mat1f weights = cv::Mat1f::zeros(transposed_rows, width);
            cv::Mat1f scratch = cv::Mat1f::zeros(3, (width + 1) * transposed_rows);
            float *sum = scratch[0], *mass = scratch[1], *links = scratch[2];
            for (int top = begin; top < end; top += transposed_rows) {
                for (int y = top; y < top + transposed_rows; ++y) {
                    if (is_first) write_data_term(y);
                    if (y < size_.height)
                        weigh_links(field_, {0, y}, {1, y}, size_.width - 1, weights[y - top] + 1);
                    else
                        std::fill_n(weights[y - top], width, 0.F);
                }
                transpose_floats(weights[0], transposed_rows, width, links);
                transpose_floats(sum_[top], transposed_rows, width, sum);
                transpose_floats(mass_[top], transposed_rows, width, mass);
                solve_lines({sum, mass, links, transposed_rows, width, transposed_rows}, lambda);
                transpose_floats(sum, width, transposed_rows, sum_[top]);
                transpose_floats(mass, width, transposed_rows, mass_[top]);
            }
        });
    }

    void smooth_columns(float lambda, const Context& context) {
        parallel_blocks(size_.width, strip, context, [&](int begin, int end) {
            cv::Mat1f links(size_.height + 1, end - begin);
            links.row(0) = 0;
            links.row(size_.height) = 0;
            for (int y = 1; y < size_.height; ++y)
                weigh_links(field_, {begin, y - 1}, {begin, y}, links.cols, links[y]);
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
    void write_data_term(int y) {
        const int filled = y < size_.height ? size_.width : 0;
        float *sum = sum_[y], *mass = mass_[y];
        std::fill(sum + filled, sum + sum_.cols, 0.F);
        std::fill(mass + filled, mass + sum_.cols, 1.F);
        if (filled == 0) return;
        std::transform(field_.reliable[y], field_.reliable[y] + filled, mass,
                       [pull = field_.pull](uchar reliable) { return reliable ? 1 : pull; });
        std::transform(mass, mass + filled, field_.levels[y], sum, std::multiplies());
    }

    const Mrf& field_;
    cv::Size size_;
    cv::Mat1f sum_, mass_;
};

}  // namespace

cv::Mat1f solve_by_smoothing(const Mrf& field, int sweeps, const Context& context) {
    const auto step = [&](int index) { return context.part(index / (2.0 * sweeps), (index + 1) / (2.0 * sweeps)); };
    Smoother smoother(field);
    for (int sweep = 0; sweep < sweeps; ++sweep) {
        // Each sweep is a quarter as strong as the last, and removes its streaks. Together they are as strong as alpha.
        const double share = 3 * std::pow(4, sweeps - 1 - sweep) / (std::pow(4, sweeps) - 1);
        const auto lambda = static_cast<float>(share * field.alpha);
        smoother.smooth_rows(lambda, sweep == 0, step(2 * sweep));
        smoother.smooth_columns(lambda, step(2 * sweep + 1));
    }
    return smoother.take_result();
}

}  // namespace depthlens
