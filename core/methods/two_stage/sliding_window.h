#pragma once

#include <opencv2/core.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/methods/two_stage/binary_segmentation.h"
#include "core/methods/two_stage/segmentation_kernels.h"

namespace depthlens {

/// The two classes of the window round a pixel.
struct Split {
    std::array<float, 2> value{};  ///< of the lower class and of the upper one; first, so that a register returns them
    int last_lower_bin = 0;
};

/// The histogram of a window of levels. A short move costs only the pixels that leave and enter.
class SlidingWindow {
public:
    SlidingWindow(const cv::Mat1f& levels, const cv::Mat1b& valid, int radius);

    int bin_at(cv::Point pixel) const { return bins_(pixel); }

    /// The centre must have a bin.
    void move_to(cv::Point centre);
    Split split(Segmentation segmentation);

private:
    /// Each starts with the bin of the pixels that have none. The length keeps them apart in the processor's cache.
    static constexpr ptrdiff_t part_length = LevelBins::count + ptrdiff_t{4} * LevelBins::margin;

    template <int sign>
    void count(cv::Rect area, cv::Rect except);
    /// Of the bins from `first` to before `end`, counted from the first that is occupied.
    double mean_level(int first, int end) const;

    cv::Mat1s bins_, fractions_;  ///< the second is empty if all levels are whole
    cv::Size size_;
    int radius_;
    cv::Rect area_;
    cv::Range occupied_{0, 0};
    std::vector<uint16_t> counts_ = std::vector<uint16_t>(histogram_parts * part_length);
    std::vector<uint32_t> fraction_sums_ = std::vector<uint32_t>(part_length);
    std::array<int32_t, part_length> counts_before_, sums_before_;
};

}  // namespace depthlens
