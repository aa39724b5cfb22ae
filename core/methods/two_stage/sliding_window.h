#pragma once

#include <opencv2/core.hpp>

#include <array>
#include <cstdint>
#include <vector>

#include "core/methods/two_stage/binary_segmentation.h"
#include "core/methods/two_stage/segmentation_kernels.h"

namespace depthlens {

/// The two classes of the window round a pixel.
struct Split {
    int last_lower_bin = 0;
    std::array<float, 2> value{};  ///< of the lower class and of the upper one
};

/// The histogram of a window of samples. A short move costs only the samples that leave and enter.
class SlidingWindow {
public:
    SlidingWindow(const cv::Mat1i& samples, int radius) : samples_(samples), radius_(radius) {}

    /// The centre must have a sample.
    void move_to(cv::Point centre);
    Split split(Segmentation segmentation);

private:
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
            return (static_cast<double>(sum) / count() - LevelSample::of_zero) / LevelSample::one_level;
        }

    private:
        static constexpr int sum_bits = 44;
        explicit Tally(int64_t word) : word_(word) {}
        int64_t word_ = 0;
    };

    static constexpr int bin_count = LevelSample::bin_count;

    template <class Visit>
    void for_each_sample(cv::Rect area, cv::Rect except, Visit visit) const;
    Tally total(int from, int to) const;
    void list_occupied();
    double level_of_rank(int rank) const;
    int otsu_bin() const;

    const cv::Mat1i& samples_;
    int radius_;
    cv::Rect area_;
    int first_ = bin_count, last_ = 0;  ///< the occupied bins
    std::vector<Tally> bins_ = std::vector<Tally>(bin_count);
    int listed_ = 0;
    std::array<int, bin_count> occupied_, counts_, sums_;  ///< of the occupied bins; the last two add up from the first
};

}  // namespace depthlens
