#include "core/methods/two_stage/sliding_window.h"

#include <algorithm>
#include <numeric>

namespace depthlens {

SlidingWindow::SlidingWindow(const cv::Mat1f& levels, const cv::Mat1b& valid, int radius)
    : bins_(levels.rows, levels.cols + LevelBins::margin),
      fractions_(bins_.size()),
      size_(levels.size()),
      radius_(radius) {
    bool has_fractions = false;
    for (int y = 0; y < levels.rows; ++y) {
        has_fractions |= bin_levels(levels[y], valid[y], levels.cols, bins_[y], fractions_[y]);
        std::fill_n(bins_[y] + levels.cols, LevelBins::margin, LevelBins::none);
    }
    if (!has_fractions) fractions_.release();
    counts_before_[0] = sums_before_[0] = 0;
}

/// `except` lies inside `area`.
template <int sign>
void SlidingWindow::count(cv::Rect area, cv::Rect except) {
    uint16_t* counts = &counts_[1];
    const auto along = [&](int y, int x, ptrdiff_t step, int length) {
        const int16_t* bin = &bins_(y, x);
        int i = 0;
        for (; i + histogram_parts <= length; i += histogram_parts) {
            for (int part = 0; part < histogram_parts; ++part)
                counts[part * part_length + bin[(i + part) * step]] += sign;
        }
        for (; i < length; ++i) counts[bin[i * step]] += sign;
        if (fractions_.data == nullptr) return;
        const int16_t* fraction = &fractions_(y, x);
        for (i = 0; i < length; ++i) fraction_sums_[1 + bin[i * step]] += sign * fraction[i * step];
    };
    for (int y = area.y; y < except.y; ++y) along(y, area.x, 1, area.width);
    for (int y = except.br().y; y < area.br().y; ++y) along(y, area.x, 1, area.width);
    for (int x = area.x; x < except.x; ++x) along(except.y, x, bins_.cols, except.height);
    for (int x = except.br().x; x < area.br().x; ++x) along(except.y, x, bins_.cols, except.height);
}

void SlidingWindow::move_to(cv::Point centre) {
    const int side = 2 * radius_ + 1;
    const cv::Rect area = cv::Rect(centre.x - radius_, centre.y - radius_, side, side) & cv::Rect({}, size_);
    cv::Rect kept = area & area_;
    if (2 * kept.area() > area_.area()) {
        count<-1>(area_, kept);
    } else {
        for (int part = 0; part < histogram_parts; ++part)
            std::fill_n(&counts_[part * part_length + 1 + occupied_.start], occupied_.size(), 0);
        std::fill_n(&fraction_sums_[1 + occupied_.start], occupied_.size(), 0);
        kept = {area.x, area.y, area.width, 0};
    }
    count<1>(area, kept);
    const auto [first, last] = range_of_bins(&bins_(area.tl()), bins_.cols, area.width, area.height);
    occupied_ = {first, last + 1};
    area_ = area;
}

Split SlidingWindow::split(Segmentation segmentation) {
    const RunningTotals totals{&counts_before_[1], &sums_before_[1], occupied_.size()};
    add_up_histogram(&counts_[1 + occupied_.start], part_length, totals);
    const int last_lower = segmentation == Segmentation::OtsuMedian
                               ? otsu_bin(totals)
                               : std::clamp(cvFloor(mean_level(0, totals.bins)) + LevelBins::of_zero - occupied_.start,
                                            0, totals.bins - 1);
    const int below = totals.counts[last_lower], above = totals.counts[totals.bins - 1] - below;
    const auto split_into = [&](double lower, double upper) {
        return Split{{static_cast<float>(lower), static_cast<float>(upper)}, occupied_.start + last_lower};
    };
    if (segmentation == Segmentation::MeanMean)
        return split_into(mean_level(0, last_lower + 1), mean_level(above > 0 ? last_lower + 1 : 0, totals.bins));
    const int lower_rank = (below + 1) / 2;
    const auto [lower, upper] = bins_of_ranks(totals, lower_rank, above > 0 ? below + (above + 1) / 2 : lower_rank);
    // The mean within a median's bin keeps the precision of a map with fractional levels.
    if (fractions_.data) return split_into(mean_level(lower, lower + 1), mean_level(upper, upper + 1));
    return split_into(occupied_.start + lower - LevelBins::of_zero, occupied_.start + upper - LevelBins::of_zero);
}

double SlidingWindow::mean_level(int first, int end) const {
    const uint32_t* fractions = &fraction_sums_[1 + occupied_.start];
    const auto left =
        static_cast<int32_t>(fractions_.data ? std::accumulate(fractions + first, fractions + end, 0U) : 0);
    const double sum =
        sums_before_[end] - sums_before_[first] + static_cast<double>(left) / (1 << LevelBins::fraction_bits);
    return sum / (counts_before_[end] - counts_before_[first]) + occupied_.start - LevelBins::of_zero;
}

}  // namespace depthlens
