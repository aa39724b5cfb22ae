#include "core/methods/misalignment/gradient.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <mutex>

#include "core/base/parallel.h"
#include "core/methods/misalignment/edge_kernels.h"

namespace depthlens {
namespace {

constexpr int band_rows = 64;
constexpr size_t enough_for_a_histogram = 500'000;  // pixels

/// Blurs one row of a channel at a time.
class Blur {
public:
    Blur(double sigma, int width) : radius_(cvCeil(3 * sigma)), width_(width) {
        CV_Assert(radius_ <= widest_blur_radius);
        const cv::Mat1d gaussian = cv::getGaussianKernel(2 * radius_ + 1, sigma);
        // As in OpenCV, each weight's rounding error goes to the next, and the middle one makes up the sum.
        double error = 0;
        fixed_weights_.assign(radius_ + 1, 256);
        for (int i = radius_; i > 0; --i) {
            const double wanted = 256 * gaussian(radius_ + i) + error;
            fixed_weights_[i] = static_cast<uint16_t>(cvRound(wanted));
            fixed_weights_[0] -= 2 * fixed_weights_[i];
            error = wanted - fixed_weights_[i];
        }
        weights_.assign(gaussian.begin() + radius_, gaussian.end());
    }

    int radius() const { return radius_; }

    /// Also repeats the ends, one sample beyond them.
    void row(const cv::Mat& channel, int y, int16_t* blurred) {
        if (channel.depth() == CV_8U)
            blur_bytes(around(channel, y, byte_rows_), fixed_weights_.data(), width_, fixed_scratch_.data(), blurred);
        else
            blur_words(around(channel, y, word_rows_), weights_.data(), width_, scratch_.data(), blurred);
        blurred[-1] = blurred[0];
        blurred[width_] = blurred[width_ - 1];
    }

private:
    template <class Sample>
    std::span<const Sample* const> around(const cv::Mat& channel, int y, std::vector<const Sample*>& rows) const {
        rows.clear();
        for (int i = y - radius_; i <= y + radius_; ++i)
            rows.push_back(channel.ptr<Sample>(std::clamp(i, 0, channel.rows - 1)));
        return rows;
    }

    int radius_, width_;
    std::vector<uint16_t> fixed_weights_, fixed_scratch_ = std::vector<uint16_t>(width_ + 2 * radius_);
    std::vector<float> weights_, scratch_ = std::vector<float>(width_ + 2 * radius_);
    std::vector<const uint8_t*> byte_rows_;
    std::vector<const int16_t*> word_rows_;
};

}  // namespace

std::vector<int> Gradient::histogram(int ceiling, const Context& context) const {
    std::vector<int> total(ceiling + 1);
    const int parts = std::max(1, static_cast<int>(values.total() / enough_for_a_histogram));
    std::mutex mutex;
    parallel_blocks(values.rows, 4 * band_rows, context, [&](int begin, int end) {
        // Neighbours mostly share a bin; counting them apart keeps one increment from waiting for the last.
        constexpr size_t lanes = 4;
        std::vector<int> counts(lanes * total.size()), bins(std::max(1, values.cols / parts));
        for (int y = begin; y < end; ++y) {
            const int start = y % parts * (values.cols / parts);
            magnitude_bins(row(y) + ptrdiff_t{2} * start, static_cast<int>(bins.size()), ceiling, bins.data());
            size_t x = 0;
            for (; x + lanes <= bins.size(); x += lanes) {
                for (size_t lane = 0; lane < lanes; ++lane) ++counts[lanes * bins[x + lane] + lane];
            }
            for (; x < bins.size(); ++x) ++counts[lanes * bins[x]];
        }
        const std::lock_guard lock(mutex);
        for (size_t i = 0; i < counts.size(); ++i) total[i / lanes] += counts[i];
    });
    return total;
}

Gradient gradient_of(cv::Size size, double sigma, const Context& context,
                     const std::function<cv::Mat(cv::Range)>& rows_of) {
    Gradient gradient{cv::Mat2s(size)};
    parallel_blocks(size.height, band_rows, context, [&](int begin, int end) {
        Blur blur(sigma, size.width);
        const cv::Range rows(std::max(0, begin - blur.radius() - 1), std::min(size.height, end + blur.radius() + 1));
        const cv::Mat band = rows_of(rows);
        std::vector<cv::Mat> channels{band};
        if (band.channels() > 1) {
            channels.clear();
            cv::split(band, channels);
        }
        cv::Mat1s latest(3 * static_cast<int>(channels.size()),
                         size.width + 2);  // three rows of each channel, in a ring
        std::vector<ThreeRows<int16_t>> windows(channels.size());
        std::vector<int16_t> scratch(size_t{2} * size.width);
        for (int y = begin - 1; y <= end; ++y) {
            for (int c = 0; c < std::ssize(channels); ++c) {
                int16_t* newest = latest[3 * c + (y + 1) % 3] + 1;
                blur.row(channels[c], std::clamp(y, 0, size.height - 1) - rows.start, newest);
                windows[c] = {windows[c].here, windows[c].below, newest};
            }
            if (y > begin) strongest_sobel(windows, size.width, scratch.data(), gradient.values.ptr<int16_t>(y - 1));
        }
    });
    return gradient;
}

}  // namespace depthlens
