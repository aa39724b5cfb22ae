#include "core/methods/two_stage/binary_segmentation.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <vector>

#include "core/base/mask_scan.h"

#include "core/base/parallel.h"
#include "core/base/vectorised.h"

namespace depthlens {
namespace {

// A sample is a level in fixed point, whose whole part is its bin. The bins reach far beyond 0..255, because those
// levels span only the robust range of a map that is not 8-bit.
constexpr int fraction_bits = 12;
constexpr int one_level = 1 << fraction_bits;
constexpr int bin_count = 4096;
constexpr int bin_of_zero = 1024;
constexpr int sample_of_zero = bin_of_zero * one_level + one_level / 2;
constexpr int no_sample = -1;

constexpr int band = 32;  // rows; buffers for a band stay in the cache, and cost no fresh memory

inline int sample_of(float level) {
    const bool has_bin = (level > -bin_of_zero) & (level < bin_count - bin_of_zero - 1);
    return has_bin ? static_cast<int>(level * one_level) + sample_of_zero : no_sample;
}

DEPTHLENS_VECTORISED void to_samples(const float* levels, const uchar* valid, int count, int* samples) {
    for (int x = 0; x < count; ++x) samples[x] = sample_of(levels[x]) | (valid[x] ? 0 : no_sample);
}

/// The two classes of the window round a pixel.
struct Split {
    int x = 0;
    int last_lower_bin = 0;
    std::array<float, 2> value{};  ///< of the lower class and of the upper one
};

/// The count and the sum of some samples in one word, so that a single addition keeps both.
class Tally {
public:
    static Tally of(int sample) { return Tally((int64_t{1} << sum_bits) + sample); }
    Tally() = default;

    void operator+=(Tally other) { word_ += other.word_; }
    void operator-=(Tally other) { word_ -= other.word_; }
    int count() const { return static_cast<int>(word_ >> sum_bits); }
    double mean_level() const {
        const int64_t sum = word_ & ((int64_t{1} << sum_bits) - 1);
        return (static_cast<double>(sum) / count() - sample_of_zero) / one_level;
    }

private:
    static constexpr int sum_bits = 44;
    explicit Tally(int64_t word) : word_(word) {}
    int64_t word_ = 0;
};

/// Otsu's between-class variance, up to a factor, if the lower class ends at each of `count` bins.
DEPTHLENS_VECTORISED void split_variances(const int* counts, const int* sums, int count, double all_count,
                                          double all_sum, double* __restrict variances) {
    for (int i = 0; i < count; ++i) {
        const double lower = counts[i], gap = sums[i] * all_count - all_sum * lower;
        variances[i] = gap * gap / (lower * (all_count - lower));
    }
}

/// The histogram of a window that moves to the right along one row at a time.
class SlidingWindow {
public:
    SlidingWindow(const cv::Mat1i& samples, int radius) : samples_(samples), radius_(radius) {}

    void move_to(cv::Point centre) {
        const int left = std::max(0, centre.x - radius_), right = std::min(samples_.cols, centre.x + radius_ + 1);
        if (centre.y != y_ || left - left_ > radius_) {
            if (first_ <= last_) std::fill(bins_.begin() + first_, bins_.begin() + last_ + 1, Tally());
            first_ = bin_count;
            last_ = 0;
            left_ = right_ = left;
            y_ = centre.y;
        }
        for_each_sample(left_, left,
                        [bins = bins_.data()](int sample) { bins[sample >> fraction_bits] -= Tally::of(sample); });
        int first = first_, last = last_;
        for_each_sample(right_, right, [&, bins = bins_.data()](int sample) {
            const int bin = sample >> fraction_bits;
            bins[bin] += Tally::of(sample);
            first = std::min(first, bin);
            last = std::max(last, bin);
        });
        while (bins_[first].count() == 0) ++first;
        while (bins_[last].count() == 0) --last;
        first_ = first;
        last_ = last;
        left_ = left;
        right_ = right;
    }

    Split split(int x, Segmentation segmentation) {
        list_occupied();
        const int lower_end =
            std::clamp(segmentation == Segmentation::OtsuMedian ? otsu_bin() : mean_bin(), first_, last_);
        const int* lower_last = std::upper_bound(occupied_.data(), occupied_.data() + listed_, lower_end) - 1;
        const int below = counts_[lower_last - occupied_.data()], all = counts_[listed_ - 1];
        const bool by_mean = segmentation == Segmentation::MeanMean;
        const auto lower =
            static_cast<float>(by_mean ? total(first_, lower_end).mean_level() : level_of_rank((below + 1) / 2));
        if (lower_end == last_) return {x, lower_end, {lower, lower}};
        return {x,
                lower_end,
                {lower, static_cast<float>(by_mean ? total(lower_end + 1, last_).mean_level()
                                                   : level_of_rank(below + (all - below + 1) / 2))}};
    }

private:
    template <class Visit>
    void for_each_sample(int left, int right, Visit visit) const {
        const int top = std::max(0, y_ - radius_), rows = std::min(samples_.rows, y_ + radius_ + 1) - top;
        const ptrdiff_t stride = samples_.cols;
        for (int x = left; x < right; ++x) {
            const int* column = samples_[top] + x;
            for (int i = 0; i < rows; ++i) {
                if (const int sample = column[i * stride]; sample != no_sample) visit(sample);
            }
        }
    }

    Tally total(int from, int to) const {
        Tally sum;
        for (int bin = from; bin <= to; ++bin) sum += bins_[bin];
        return sum;
    }

    /// Most bins between the two sides of a step are empty.
    void list_occupied() {
        int listed = 0, count = 0, sum = 0;
        for (int bin = first_; bin <= last_; ++bin) {
            const int own = bins_[bin].count();
            occupied_[listed] = bin;
            counts_[listed] = count += own;
            sums_[listed] = sum += own * (bin - first_);
            listed += own > 0 ? 1 : 0;
        }
        listed_ = listed;
    }

    /// The mean within that sample's bin, which keeps the precision of a map with fractional levels.
    double level_of_rank(int rank) const {
        return bins_[occupied_[std::lower_bound(counts_.data(), counts_.data() + listed_, rank) - counts_.data()]]
            .mean_level();
    }

    int mean_bin() const { return cvFloor(total(first_, last_).mean_level()) + bin_of_zero; }

    /// As otsu_split: the middle of the bins that split best.
    int otsu_bin() {
        const int splits = listed_ - 1;
        if (splits == 0) return first_;
        split_variances(counts_.data(), sums_.data(), splits, counts_[splits], sums_[splits], variances_.data());
        int first_best = 0, last_best = 0;
        double best = variances_[0];
        for (int i = 1; i < splits; ++i) {
            first_best = variances_[i] > best ? i : first_best;
            last_best = variances_[i] >= best ? i : last_best;
            best = std::max(best, variances_[i]);
        }
        return (occupied_[first_best] + occupied_[last_best + 1] - 1) / 2;
    }

    const cv::Mat1i& samples_;
    int radius_;
    int y_ = -1, left_ = 0, right_ = 0;
    int first_ = bin_count, last_ = 0;  ///< the occupied bins
    std::vector<Tally> bins_ = std::vector<Tally>(bin_count);
    int listed_ = 0;
    std::array<int, bin_count> occupied_, counts_, sums_;  ///< of the occupied bins; the last two add up from the first
    std::array<double, bin_count> variances_;
};

using SplitRows = std::vector<std::vector<Split>>;

constexpr int lanes = 8;

/// What the windows of some columns, in some rows, give to a bin. `at` is the corner in the first of three planes.
DEPTHLENS_VECTORISED float average_in(const float* at, ptrdiff_t plane, int columns, int rows, float bin) {
    using Floats = float __attribute__((vector_size(lanes * sizeof(float))));
    constexpr Floats zero{}, places{0, 1, 2, 3, 4, 5, 6, 7};
    Floats sum = zero, count = zero;
    for (int x = 0; x < columns; x += lanes) {
        Floats column_sum = zero, column_count = zero, first_upper_bin, lower, upper;
        for (const float *row = at + x, *end = row + 3 * plane * rows; row != end; row += 3 * plane) {
            std::memcpy(&first_upper_bin, row, sizeof(Floats));
            std::memcpy(&lower, row + plane, sizeof(Floats));
            std::memcpy(&upper, row + 2 * plane, sizeof(Floats));
            column_sum += bin < first_upper_bin ? lower : upper;
            column_count += first_upper_bin > 0 ? zero + 1 : zero;
        }
        const auto inside = places < static_cast<float>(columns - x);
        sum += inside ? column_sum : zero;
        count += inside ? column_count : zero;
    }
    float all_sum = 0, all_count = 0;
    for (int lane = 0; lane < lanes; ++lane) {
        all_sum += sum[lane];
        all_count += count[lane];
    }
    return all_sum / all_count;
}

/// The splits of some rows, laid out as pictures so that a window's worth can be read in vectors.
class SplitPlanes {
public:
    SplitPlanes(const SplitRows& splits, cv::Range rows, int width)
        : rows_(rows), width_(width), planes_(cv::Mat1f::zeros(rows.size() + 1, 3 * (width + lanes))) {
        for (int y = rows.start; y < rows.end; ++y) {
            for (const Split& split : splits[y]) {
                float* at = planes_[y - rows.start] + split.x;
                at[0] = static_cast<float>(split.last_lower_bin + 1);  // 0 where there is no split
                at[width + lanes] = split.value[0];
                at[2 * (width + lanes)] = split.value[1];
            }
        }
    }

    /// Fig. 2(e): the average of the values that the windows round a pixel give to its bin.
    float average(cv::Point pixel, int bin, int radius) const {
        const int top = std::max(rows_.start, pixel.y - radius), bottom = std::min(rows_.end, pixel.y + radius + 1);
        const int left = std::max(0, pixel.x - radius), right = std::min(width_, pixel.x + radius + 1);
        return average_in(planes_[top - rows_.start] + left, width_ + lanes, right - left, bottom - top,
                          static_cast<float>(bin));
    }

private:
    cv::Range rows_;
    int width_;
    cv::Mat1f planes_;  ///< side by side: the upper class's first bin, the lower value, the upper value
};

}  // namespace

cv::Mat1f filter_by_segmentation(const cv::Mat1f& levels, const cv::Mat1b& valid, const cv::Mat1b& reliable,
                                 Segmentation segmentation, int radius, const Context& context) {
    const auto reach_of = [&](int begin, int end) {
        return cv::Range(std::max(0, begin - radius), std::min(levels.rows, end + radius));
    };

    SplitRows splits(levels.rows);
    parallel_blocks(levels.rows, band, context.part(0, 0.7), [&](int begin, int end) {
        const cv::Range rows = reach_of(begin, end);
        cv::Mat1i samples(rows.size(), levels.cols);
        for (int y = rows.start; y < rows.end; ++y)
            to_samples(levels[y], valid[y], levels.cols, samples[y - rows.start]);
        const cv::Mat1b unreliable = valid.rowRange(rows) > reliable.rowRange(rows);
        SlidingWindow window(samples, radius);
        for (int y = begin - rows.start; y < end - rows.start; ++y) {
            context.throw_if_stopped();
            for_each_set(unreliable[y], 0, levels.cols, [&](int x) {
                if (samples(y, x) == no_sample) return;
                window.move_to({x, y});
                splits[rows.start + y].push_back(window.split(x, segmentation));
            });
        }
    });

    cv::Mat1f result(levels.size());
    parallel_blocks(levels.rows, band, context.part(0.7, 1), [&](int begin, int end) {
        const SplitPlanes planes(splits, reach_of(begin, end), levels.cols);
        for (int y = begin; y < end; ++y) {
            std::copy_n(levels[y], levels.cols, result[y]);
            for (const Split& split : splits[y]) {
                result(y, split.x) =
                    planes.average({split.x, y}, sample_of(levels(y, split.x)) >> fraction_bits, radius);
            }
        }
    });
    return result;
}

}  // namespace depthlens
