#include "core/methods/two_stage/binary_segmentation.h"

#include <algorithm>
#include <array>
#include <bit>
#include <functional>
#include <numeric>
#include <utility>
#include <vector>

#include "core/base/mask_scan.h"
#include "core/base/parallel.h"
#include "core/methods/two_stage/sliding_window.h"

namespace depthlens {
namespace {

constexpr int band = 48;  // rows; buffers for a band stay in the cache, and cost no fresh memory

struct SplitPixel {
    int x = 0;
    int bin = 0;
    Split split;
};

using SplitRows = std::vector<std::vector<SplitPixel>>;

/// Visits each valid pixel that is not reliable once, and goes on to a neighbour wherever it can, so that a window
/// follows cheaply.
template <class Visit>
void walk_through_unreliable(const cv::Mat1b& valid, const cv::Mat1b& reliable, const Context& context, Visit visit) {
    static constexpr std::array<std::pair<int, int>, 8> steps{
        {{-1, 0}, {0, -1}, {1, 0}, {0, 1}, {-1, -1}, {1, -1}, {-1, 1}, {1, 1}}};
    cv::Mat1b left = cv::Mat1b::zeros(valid.size() + cv::Size(2, 2));
    cv::subtract(valid, reliable, left(cv::Rect({1, 1}, valid.size())));
    for (int y = 0; y < valid.rows; ++y) {
        context.throw_if_stopped();
        for_each_clear(reliable[y], 0, valid.cols, [&](int x) {
            for (cv::Point here(x, y); std::exchange(left(here.y + 1, here.x + 1), 0) != 0;) {
                visit(here);
                unsigned open = 0;
                for (size_t i = 0; i < steps.size(); ++i)
                    open |= left(here.y + 1 + steps[i].second, here.x + 1 + steps[i].first) & 1U << i;
                const auto [dx, dy] = steps[std::countr_zero(open) % steps.size()];
                here += cv::Point(dx, dy);
            }
        });
    }
}

/// The splits of some rows, sorted by column, so that those in a window follow each other.
class SplitsByColumn {
public:
    explicit SplitsByColumn(int width) : starts_(width + 2) {}

    void take(const SplitRows& splits, cv::Range rows) {
        std::ranges::fill(starts_, 0);
        for (int y = rows.start; y < rows.end; ++y) {
            for (const SplitPixel& pixel : splits[y]) ++starts_[pixel.x + 2];
        }
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
        for (std::vector<float>& column : columns_) column.resize(starts_.back() + SplitColumns::margin);
        for (int y = rows.start; y < rows.end; ++y) {
            for (const auto& [x, bin, split] : splits[y]) {
                const int at = starts_[x + 1]++;
                const std::array numbers{static_cast<float>(y), static_cast<float>(split.last_lower_bin),
                                         split.value[0], split.value[1]};
                for (size_t i = 0; i < numbers.size(); ++i) columns_[i][at] = numbers[i];
            }
        }
    }

    /// Fig. 2(e): the average of the values that the windows round a pixel give to its bin.
    float average(cv::Point pixel, int bin, int radius) const {
        const int first = starts_[std::max(0, pixel.x - radius)],
                  end = starts_[std::min<size_t>(starts_.size() - 1, pixel.x + radius + 1)];
        return mean_split_value({&columns_[0][first], &columns_[1][first], &columns_[2][first], &columns_[3][first]},
                                end - first, pixel.y, radius, bin);
    }

private:
    std::vector<int> starts_;  ///< of each picture column's splits
    std::array<std::vector<float>, 4> columns_;
};

}  // namespace

cv::Mat1f filter_by_segmentation(const cv::Mat1f& levels, const cv::Mat1b& valid, const cv::Mat1b& reliable,
                                 Segmentation segmentation, int radius, const Context& context) {
    const auto reach_of = [&](int begin, int end) {
        return cv::Range(std::max(0, begin - radius), std::min(levels.rows, end + radius));
    };

    SplitRows splits(levels.rows);
    cv::Mat1f result(levels.size());
    parallel_blocks(levels.rows, band, context.part(0, 0.7), [&](int begin, int end) {
        const cv::Range rows = reach_of(begin, end);
        SlidingWindow window(levels.rowRange(rows), valid.rowRange(rows), radius);
        for (int y = begin; y < end; ++y) std::copy_n(levels[y], levels.cols, result[y]);
        walk_through_unreliable(valid.rowRange(begin, end), reliable.rowRange(begin, end), context,
                                [&](cv::Point in_band) {
                                    const cv::Point pixel(in_band.x, in_band.y + begin - rows.start);
                                    if (window.bin_at(pixel) == LevelBins::none) return;
                                    window.move_to(pixel);
                                    // In place, as a copy would have to wait for the split.
                                    SplitPixel& added = splits[begin + in_band.y].emplace_back();
                                    added.x = pixel.x;
                                    added.bin = window.bin_at(pixel);
                                    added.split = window.split(segmentation);
                                });
    });

    parallel_blocks(levels.rows, band, context.part(0.7, 1), [&](int first, int stop) {
        constexpr int rows_at_once = 16;
        SplitsByColumn nearby(levels.cols);
        for (int y = first; y < stop; ++y) {
            if (y % rows_at_once == 0) nearby.take(splits, reach_of(y, y + rows_at_once));
            for (const SplitPixel& pixel : splits[y])
                result(y, pixel.x) = nearby.average({pixel.x, y}, pixel.bin, radius);
        }
    });
    return result;
}

}  // namespace depthlens
