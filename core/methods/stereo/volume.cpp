#include "core/methods/stereo/volume.h"

#include <opencv2/imgproc.hpp>

#ifdef __linux__
#include <sys/mman.h>
#endif

#include "core/base/parallel.h"

namespace depthlens::stereo {
namespace {

/// One row of a side view, laid out so that the candidates of a pixel follow each other.
class SideRow {
public:
    SideRow(const Features& features, double position, Labels labels, int y)
        : stride_(Volume::stride_for(labels.count())),
          labels_(labels.count()),
          per_pixel_(features.per_pixel),
          last_((features.planes[0].cols / per_pixel_ - 1) * per_pixel_),
          reversed_(position > 0),
          pace_(std::abs(position) * per_pixel_ / labels.per_pixel) {
        for (int plane = 0; plane < PlaneCount; ++plane) {
            const uchar* row = features.planes[plane][y];
            rows_[plane].assign(row, row + last_ + 1);
            if (reversed_) std::ranges::reverse(rows_[plane]);
            rows_[plane].resize(last_ + 1 + stride_);
            gathered_[plane].resize(stride_);
        }
    }

    /// Returns how many labels stay inside this view. The costs that it writes beyond those mean nothing.
    int match(const Sample& own, int x, const DataCost& cost, uchar* costs) {
        const int start = reversed_ ? last_ - x * per_pixel_ : x * per_pixel_;
        const int seen = static_cast<int>(std::min<double>(labels_, (last_ - start) / pace_ + 1));
        Candidates other;
        for (int plane = 0; plane < PlaneCount; ++plane) {
            other[plane] = &rows_[plane][start];
            if (pace_ == 1) continue;
            for (int k = 0; k < seen; ++k) gathered_[plane][k] = other[plane][cvRound(k * pace_)];
            other[plane] = gathered_[plane].data();
        }
        if (cost.differences) {
            difference_costs(own, other, *cost.differences, Volume::stride_for(seen), costs);
        } else {
            const uchar* table = &cost.table[size_t{256} * own[Luminance]];
            std::transform(other[Luminance], other[Luminance] + seen, costs,
                           [table](uchar luminance) { return table[luminance]; });
        }
        return seen;
    }

private:
    int stride_, labels_, per_pixel_, last_;
    bool reversed_;
    double pace_;  ///< samples from one label to the next
    std::array<std::vector<uchar>, PlaneCount> rows_, gathered_;
};

void match_row(const Features& first, std::vector<SideRow>& sides, const DataCost& cost, int y, int labels,
               uchar* costs) {
    const int stride = Volume::stride_for(labels);
    std::vector<uchar> second(stride);
    for (int x = 0; x < first.planes[0].cols; ++x, costs += stride) {
        Sample own;
        for (int plane = 0; plane < PlaneCount; ++plane) own[plane] = first.planes[plane](y, x);
        int seen = sides[0].match(own, x, cost, costs);
        if (sides.size() > 1) {
            const int also_seen = sides[1].match(own, x, cost, second.data());
            for (int k = 0; k < also_seen; ++k) costs[k] = k < seen ? std::min(costs[k], second[k]) : second[k];
            seen = std::max(seen, also_seen);
        }
        std::fill(costs + seen, costs + labels, cost.unseen);
        std::fill(costs + labels, costs + stride, 255);
        std::transform(cost.prior.begin(), cost.prior.end(), costs, costs, std::plus<uchar>());
    }
}

/// Means of `raw`, which holds one row of the volume in each of its own, over the blocks round row `y`.
void average_blocks(const cv::Mat1b& raw, int y, int block, int stride, uchar* costs) {
    cv::Mat1w columns = cv::Mat1w::zeros(1, raw.cols);
    for (int dy = -block / 2; dy <= block / 2; ++dy) {
        const uchar* row = raw[std::clamp(y + dy, 0, raw.rows - 1)];
        std::transform(row, row + raw.cols, columns[0], columns[0], std::plus<uint16_t>());
    }
    cv::Mat1b means(raw.cols / stride, stride, costs);
    cv::Mat1w sums;
    cv::boxFilter(columns.reshape(1, means.rows), sums, CV_16U, {1, block}, {-1, -1}, false, cv::BORDER_REPLICATE);
    sums.convertTo(means, CV_8U, 1.0 / (block * block));
}

}  // namespace

Volume::Volume(cv::Size size, int labels) : size_(size), labels_(labels) {
    constexpr size_t page = 4096;
    const size_t bytes = static_cast<size_t>(size.width) * size.height * stride();
    size_t room = bytes + page;
    memory_.reset(std::calloc(room, 1));  // which leaves it to the first touch to clear a page
    void* start = memory_.get();
    if (start == nullptr) throw std::bad_alloc();
    start_ = static_cast<uchar*>(std::align(page, bytes, start, room));
#ifdef __linux__
    madvise(start_, bytes, MADV_HUGEPAGE);  // faults on small pages take as long as the matching
#endif
    // In a sweep, a thread that clears a fresh page would keep the others waiting.
    constexpr int pages_at_once = 1024;
    parallel_blocks(static_cast<int>(bytes / page), pages_at_once, {}, [&](int begin, int end) {
        for (int i = begin; i < end; ++i) *static_cast<volatile uchar*>(start_ + i * page) = 0;
    });
}

Volume data_costs(const Views& views, const DataCost& cost, Labels labels, cv::Range rows, const Context& context) {
    Volume volume({views.first.cols, rows.size()}, labels.count());
    write_data_costs(volume, views, cost, labels, rows.start, context);
    return volume;
}

void write_data_costs(Volume& volume, const Views& views, const DataCost& cost, Labels labels, int first_row,
                      const Context& context) {
    const cv::Range rows(first_row, first_row + volume.size().height);
    const int reach = cost.block / 2, height = views.first.rows;
    parallel_blocks(rows.size(), 32, context, [&](int begin, int end) {
        // Features are made for these rows alone, with the margins that the block and the census need.
        const int top = rows.start + begin, bottom = rows.start + end;
        const cv::Range matched(std::max(top - reach, 0), std::min(bottom + reach, height));
        const cv::Range read(std::max(matched.start - 2, 0), std::min(matched.end + 2, height));
        const Features first = features_of(views.first.rowRange(read), 1);
        std::vector<Features> features;
        for (const SideView& side : views.sides) {
            const int per_pixel = std::abs(side.position) == 1 ? labels.per_pixel : 4;
            features.push_back(features_of(side.picture.rowRange(read), per_pixel));
        }
        cv::Mat1b raw(reach > 0 ? matched.size() : 0, views.first.cols * volume.stride());
        for (int y = matched.start; y < matched.end; ++y) {
            context.throw_if_stopped();
            std::vector<SideRow> sides;
            for (size_t i = 0; i < features.size(); ++i)
                sides.emplace_back(features[i], views.sides[i].position, labels, y - read.start);
            match_row(first, sides, cost, y - read.start, labels.count(),
                      reach > 0 ? raw[y - matched.start] : volume.at(y - rows.start, 0));
        }
        for (int y = top; y < bottom && reach > 0; ++y)
            average_blocks(raw, y - matched.start, cost.block, volume.stride(), volume.at(y - rows.start, 0));
    });
}

}  // namespace depthlens::stereo
