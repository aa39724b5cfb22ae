#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "core/base/mask_scan.h"
#include "core/base/parallel.h"
#include "core/methods/two_stage/mrf.h"
#include "core/methods/two_stage/smoothing_kernels.h"

namespace depthlens {
namespace {

// A tridiagonal system is solved step by step, so the vector's lanes hold neighbouring lines. Columns lie that way
// in memory; rows are transposed, a band at a time.
constexpr int transposed_rows = 16;

/// Eq. 6 for `count` links, whether or not their pixels have values.
void weigh_links(const Mrf& field, const float* from, const float* to, int count, float* weights) {
    link_weights(from, to, count, -0.5F / field.variance, Mrf::least_exponent, weights);
}

/// The field, padded to whole bands with pixels that have no links to it. Weights are computed where they are used,
/// which is faster than giving them memory.
class Smoother {
public:
    explicit Smoother(const Mrf& field)
        : field_(field),
          size_(field.levels.size()),
          sum_(static_cast<int>(cv::alignSize(size_.height, transposed_rows)),
               static_cast<int>(cv::alignSize(size_.width, transposed_rows))),
          mass_(sum_.size()),
          has_holes_(cv::countNonZero(field.valid) < size_.area()) {}

    /// The first sweep begins here, and makes each band's data term while it is in the cache.
    void smooth_rows(float lambda, bool is_first, const Context& context) {
        const int width = sum_.cols, length = width * transposed_rows;
        parallel_blocks(sum_.rows, 4 * transposed_rows, context, [&](int begin, int end) {
            cv::Mat1f scratch = cv::Mat1f::zeros(3, length + transposed_rows);
            float *sum = scratch[0], *mass = scratch[1], *links = scratch[2];
            for (int top = begin; top < end; top += transposed_rows) {
                const int rows = std::min(transposed_rows, size_.height - top);
                transpose_levels(top, sum, mass);
                weigh_links(field_, sum, sum + transposed_rows, length - transposed_rows, links + transposed_rows);
                std::fill_n(links, transposed_rows, 0.F);
                std::fill(links + ptrdiff_t{size_.width} * transposed_rows, links + length, 0.F);
                for (int y = 0; has_holes_ && y < rows; ++y) {
                    for_each_clear(field_.valid[top + y], 0, size_.width, [&](int x) {
                        links[x * transposed_rows + y] = links[(x + 1) * transposed_rows + y] = 0;
                    });
                }
                if (is_first) {
                    std::fill_n(mass, length, 1.F);
                    for (int y = 0; y < rows; ++y) {
                        for_each_clear(field_.reliable[top + y], 0, size_.width, [&](int x) {
                            sum[x * transposed_rows + y] *= mass[x * transposed_rows + y] = field_.pull;
                        });
                    }
                } else {
                    transpose_floats(sum_[top], transposed_rows, width, sum);
                    transpose_floats(mass_[top], transposed_rows, width, mass);
                }
                const Lines lines{sum, mass, links, transposed_rows, width, transposed_rows};
                eliminate_steps(lines, 0, width, lambda);
                substitute_back(lines);
                transpose_floats(sum, width, transposed_rows, sum_[top]);
                transpose_floats(mass, width, transposed_rows, mass_[top]);
            }
        });
    }

    /// The last sweep ends here, with the result in the sum's place.
    void smooth_columns(float lambda, bool is_last, const Context& context) {
        // Wide strips suit the processor's prefetching. Columns are independent, so the strips change no result.
        const auto strip = static_cast<int>(cv::alignSize(cv::divUp(size_.width, cv::getNumThreads()), 64));
        parallel_blocks(size_.width, strip, context, [&](int begin, int end) {
            cv::Mat1f links(size_.height + 1, end - begin);
            const Lines lines{sum_[0] + begin, mass_[0] + begin, links[0], sum_.cols, size_.height, links.cols};
            links.row(0) = 0;
            for (int y = 1; y < size_.height; ++y) {
                weigh_links(field_, field_.levels[y - 1] + begin, field_.levels[y] + begin, links.cols, links[y]);
                for (int row = y - 1; has_holes_ && row <= y; ++row)
                    for_each_clear(field_.valid[row], begin, end, [&](int x) { links(y, x - begin) = 0; });
                eliminate_steps(lines, y - 1, y, lambda);  // while the links are in the cache
            }
            links.row(size_.height) = 0;
            eliminate_steps(lines, size_.height - 1, size_.height, lambda);
            if (!is_last) return substitute_back(lines);
            std::vector<float> carried(size_t{2} * links.cols);
            substitute_and_divide(lines, carried.data());
        });
    }

    cv::Mat1f take_result() {
        const cv::Mat1f result = sum_(cv::Rect({}, size_));
        return result.size() == sum_.size() ? result : result.clone();
    }

private:
    /// Of the band from row `top` on. One that the picture does not fill is padded in `spare` first.
    void transpose_levels(int top, float* transposed, float* spare) const {
        const cv::Mat1f levels = field_.levels.rowRange(top, std::min(top + transposed_rows, size_.height));
        cv::Mat1f padded(transposed_rows, sum_.cols, spare);
        const bool fits = levels.size() == padded.size() && levels.isContinuous();
        if (!fits)
            cv::copyMakeBorder(levels, padded, 0, padded.rows - levels.rows, 0, padded.cols - levels.cols,
                               cv::BORDER_CONSTANT | cv::BORDER_ISOLATED);
        transpose_floats(fits ? levels[0] : spare, transposed_rows, sum_.cols, transposed);
    }

    const Mrf& field_;
    cv::Size size_;
    cv::Mat1f sum_, mass_;
    bool has_holes_;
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
        smoother.smooth_columns(lambda, sweep == sweeps - 1, step(2 * sweep + 1));
    }
    return smoother.take_result();
}

}  // namespace depthlens
