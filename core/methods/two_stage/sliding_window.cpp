#include "core/methods/two_stage/sliding_window.h"

#include <algorithm>

namespace depthlens {

/// `except` lies inside `area`.
template <class Visit>
void SlidingWindow::for_each_sample(cv::Rect area, cv::Rect except, Visit visit) const {
    const auto along = [&](const int* sample, ptrdiff_t step, int count) {
        for (int i = 0; i < count; ++i) {
            if (sample[i * step] != LevelSample::none) visit(sample[i * step]);
        }
    };
    for (int y = area.y; y < except.y; ++y) along(samples_[y] + area.x, 1, area.width);
    for (int y = except.br().y; y < area.br().y; ++y) along(samples_[y] + area.x, 1, area.width);
    for (int x = area.x; x < except.x; ++x) along(samples_[except.y] + x, samples_.cols, except.height);
    for (int x = except.br().x; x < area.br().x; ++x) along(samples_[except.y] + x, samples_.cols, except.height);
}

void SlidingWindow::move_to(cv::Point centre) {
    const int side = 2 * radius_ + 1;
    const cv::Rect area = cv::Rect(centre.x - radius_, centre.y - radius_, side, side) & cv::Rect({}, samples_.size());
    cv::Rect kept = area & area_;
    Tally* bins = bins_.data();
    int first = first_, last = last_;
    if (2 * kept.area() > area_.area()) {
        for_each_sample(area_, kept,
                        [bins](int sample) { bins[sample >> LevelSample::fraction_bits] -= Tally::of(sample); });
    } else {
        if (first <= last) std::fill(bins + first, bins + last + 1, Tally());
        first = bin_count;
        last = 0;
        kept = {area.x, area.y, area.width, 0};
    }
    for_each_sample(area, kept, [&](int sample) {
        const int bin = sample >> LevelSample::fraction_bits;
        bins[bin] += Tally::of(sample);
        first = std::min(first, bin);
        last = std::max(last, bin);
    });
    while (bins[first].count() == 0) ++first;
    while (bins[last].count() == 0) --last;
    first_ = first;
    last_ = last;
    area_ = area;
}

Split SlidingWindow::split(Segmentation segmentation) {
    list_occupied();
    const int threshold = segmentation == Segmentation::OtsuMedian
                              ? otsu_bin()
                              : cvFloor(total(first_, last_).mean_level()) + LevelSample::bin_of_zero;
    const int lower_end = std::clamp(threshold, first_, last_);
    const auto lower_bins =
        std::count_if(occupied_.data(), occupied_.data() + listed_, [=](int bin) { return bin <= lower_end; });
    const int below = counts_[lower_bins - 1], all = counts_[listed_ - 1];
    const auto value_of = [&](int from, int to, int rank) {
        return static_cast<float>(segmentation == Segmentation::MeanMean ? total(from, to).mean_level()
                                                                         : level_of_rank(rank));
    };
    const float lower = value_of(first_, lower_end, (below + 1) / 2);
    return {lower_end,
            {lower, lower_end == last_ ? lower : value_of(lower_end + 1, last_, below + (all - below + 1) / 2)}};
}

SlidingWindow::Tally SlidingWindow::total(int from, int to) const {
    Tally sum;
    for (int bin = from; bin <= to; ++bin) sum += bins_[bin];
    return sum;
}

/// Most bins between the two sides of a step are empty.
void SlidingWindow::list_occupied() {
    int listed = 0, count = 0, sum = 0;
    for (int bin = first_, first = first_, last = last_; bin <= last; ++bin) {
        const int own = bins_[bin].count();
        occupied_[listed] = bin;
        counts_[listed] = count += own;
        sums_[listed] = sum += own * (bin - first);
        listed += own > 0 ? 1 : 0;
    }
    listed_ = listed;
}

/// The mean within that sample's bin, which keeps the precision of a map with fractional levels.
double SlidingWindow::level_of_rank(int rank) const {
    // The list is short, and counting has no branch to mispredict.
    const auto before =
        std::count_if(counts_.data(), counts_.data() + listed_, [=](int count) { return count < rank; });
    return bins_[occupied_[before]].mean_level();
}

/// As otsu_split: the middle of the bins that split best.
int SlidingWindow::otsu_bin() const {
    const int splits = listed_ - 1;
    if (splits == 0) return first_;
    const double all_count = counts_[splits], all_sum = sums_[splits];
    int first_best = 0, last_best = 0;
    double best = -1;
    for (int i = 0; i < splits; ++i) {
        const double lower = counts_[i], gap = sums_[i] * all_count - all_sum * lower;
        const double variance = gap * gap / (lower * (all_count - lower));  // between the classes, up to a factor
        first_best = variance > best ? i : first_best;
        last_best = variance >= best ? i : last_best;
        best = std::max(best, variance);
    }
    return (occupied_[first_best] + occupied_[last_best + 1] - 1) / 2;
}

}  // namespace depthlens
