#include "core/methods/two_stage/binary_segmentation.h"

#include <algorithm>
#include <array>
#include <functional>
#include <utility>
#include <vector>

#include "core/base/mask_scan.h"
#include "core/base/parallel.h"
#include "core/methods/two_stage/sliding_window.h"

namespace depthlens {
namespace {

constexpr int band = 32;  // rows; buffers for a band stay in the cache, and cost no fresh memory

struct SplitPixel {
    int x = 0;
    int bin = 0;
    Split split;
};

using SplitRows = std::vector<std::vector<SplitPixel>>;

/// Visits each pixel of the mask once, and goes on to a neighbour wherever it can, so that a window follows cheaply.
template <class Visit>
void walk_through(const cv::Mat1b& mask, const Context& context, Visit visit) {
    static const std::array<cv::Point, 8> steps{{{-1, 0}, {0, -1}, {1, 0}, {0, 1}, {-1, -1}, {1, -1}, {-1, 1}, {1, 1}}};
    cv::Mat1b left;
    cv::copyMakeBorder(mask, left, 1, 1, 1, 1, cv::BORDER_CONSTANT);
    const auto take = [&](cv::Point pixel) { return std::exchange(left(pixel.y + 1, pixel.x + 1), 0) != 0; };
    for (int y = 0; y < mask.rows; ++y) {
        for_each_set(mask[y], 0, mask.cols, [&](int x) {
            if (!take({x, y})) return;
            for (cv::Point here(x, y);;) {
                context.throw_if_stopped();
                visit(here);
                const auto step = std::ranges::find_if(steps, [&](cv::Point to) { return take(here + to); });
                if (step == steps.end()) return;
                here += *step;
            }
        });
    }
}

/// The splits of some rows, laid out as pictures so that a window's worth can be read in vectors.
class SplitPlanes {
public:
    SplitPlanes(const SplitRows& splits, int most_rows, int width)
        : splits_(splits),
          width_(width),
          plane_(width + split_plane_margin),
          planes_(cv::Mat1f::zeros(most_rows, 3 * plane_)) {}

    void show(cv::Range rows) {
        // Erasing the few splits is faster than clearing the planes.
        write([](const Split&) { return Split{.last_lower_bin = -1}; });
        rows_ = rows;
        write(std::identity());
    }

    /// Fig. 2(e): the average of the values that the windows round a pixel give to its bin.
    float average(cv::Point pixel, int bin, int radius) const {
        const int top = std::max(rows_.start, pixel.y - radius), bottom = std::min(rows_.end, pixel.y + radius + 1);
        const int left = std::max(0, pixel.x - radius), right = std::min(width_, pixel.x + radius + 1);
        return mean_split_value(planes_[top - rows_.start] + left, plane_, right - left, bottom - top, bin);
    }

private:
    template <class Change>
    void write(Change change) {
        for (int y = rows_.start; y < rows_.end; ++y) {
            for (const SplitPixel& pixel : splits_[y]) {
                const Split split = change(pixel.split);
                float* at = planes_[y - rows_.start] + pixel.x;
                at[0] = static_cast<float>(split.last_lower_bin + 1);
                at[plane_] = split.value[0];
                at[plane_ + plane_] = split.value[1];
            }
        }
    }

    const SplitRows& splits_;
    cv::Range rows_;
    int width_, plane_;
    cv::Mat1f planes_;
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
            level_samples(levels[y], valid[y], levels.cols, samples[y - rows.start]);
        SlidingWindow window(samples, radius);
        walk_through(valid.rowRange(begin, end) > reliable.rowRange(begin, end), context, [&](cv::Point in_band) {
            const cv::Point pixel(in_band.x, in_band.y + begin - rows.start);
            if (samples(pixel) == LevelSample::none) return;
            window.move_to(pixel);
            splits[begin + in_band.y].push_back(
                {pixel.x, samples(pixel) >> LevelSample::fraction_bits, window.split(segmentation)});
        });
    });

    cv::Mat1f result(levels.size());
    parallel_blocks(levels.rows, 4 * band, context.part(0.7, 1), [&](int first, int stop) {
        SplitPlanes planes(splits, band + 2 * radius, levels.cols);
        for (int y = first; y < stop; ++y) {
            if (y % band == 0) planes.show(reach_of(y, y + band));
            std::copy_n(levels[y], levels.cols, result[y]);
            for (const SplitPixel& pixel : splits[y])
                result(y, pixel.x) = planes.average({pixel.x, y}, pixel.bin, radius);
        }
    });
    return result;
}

}  // namespace depthlens
