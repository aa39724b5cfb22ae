#include "core/methods/misalignment/gradient.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <mutex>

#include "core/base/parallel.h"
#include "core/base/vectorised.h"

namespace depthlens {
namespace {

constexpr int band_rows = 64;

/// Rows have one more sample at either end than `width`.
DEPTHLENS_VECTORISED void sobel_if_stronger(const short* above, const short* here, const short* below, int width,
                                            short* __restrict dx, short* __restrict dy) {
    for (int x = 0; x < width; ++x) {
        const int gx = above[x + 2] - above[x] + 2 * (here[x + 2] - here[x]) + below[x + 2] - below[x];
        const int gy = below[x] - above[x] + 2 * (below[x + 1] - above[x + 1]) + below[x + 2] - above[x + 2];
        const bool stronger = gx * gx + gy * gy > dx[x] * dx[x] + dy[x] * dy[x];
        dx[x] = stronger ? static_cast<short>(gx) : dx[x];
        dy[x] = stronger ? static_cast<short>(gy) : dy[x];
    }
}

DEPTHLENS_VECTORISED void bins_of(const short* dx, const short* dy, int width, float ceiling, int* bins) {
    for (int x = 0; x < width; ++x) {
        const auto gx = static_cast<float>(dx[x]), gy = static_cast<float>(dy[x]);
        bins[x] = static_cast<int>(std::min(std::sqrt(gx * gx + gy * gy), ceiling));
    }
}

}  // namespace

std::vector<int> Gradient::histogram(int ceiling, const Context& context) const {
    std::vector<int> total(ceiling + 1);
    std::mutex mutex;
    parallel_blocks(dx.rows, 4 * band_rows, context, [&](int begin, int end) {
        // Neighbours mostly share a bin; counting them apart keeps one increment from waiting for the last.
        constexpr size_t lanes = 4;
        std::vector<int> counts(lanes * total.size()), bins(dx.cols);
        for (int y = begin; y < end; ++y) {
            bins_of(dx[y], dy[y], dx.cols, static_cast<float>(ceiling), bins.data());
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
    const int radius = cvCeil(3 * sigma);
    Gradient gradient{cv::Mat1s(size), cv::Mat1s(size)};
    parallel_blocks(size.height, band_rows, context, [&](int begin, int end) {
        const cv::Range rows(std::max(0, begin - radius - 1), std::min(size.height, end + radius + 1));
        cv::Mat blurred;
        cv::GaussianBlur(rows_of(rows), blurred, {2 * radius + 1, 2 * radius + 1}, sigma, sigma,
                         cv::BORDER_REPLICATE | cv::BORDER_ISOLATED);
        std::vector<cv::Mat> channels;
        cv::split(blurred, channels);
        gradient.dx.rowRange(begin, end) = 0;
        gradient.dy.rowRange(begin, end) = 0;
        cv::Mat1s padded(rows.size() + 2, size.width + 2);
        const cv::Mat inside = padded({1, 1, size.width, rows.size()});
        for (const cv::Mat& channel : channels) {
            channel.convertTo(inside, CV_16S);
            cv::copyMakeBorder(inside, padded, 1, 1, 1, 1, cv::BORDER_REPLICATE | cv::BORDER_ISOLATED);
            for (int y = begin; y < end; ++y) {
                const int row = y - rows.start;
                sobel_if_stronger(padded[row], padded[row + 1], padded[row + 2], size.width, gradient.dx[y],
                                  gradient.dy[y]);
            }
        }
    });
    return gradient;
}

}  // namespace depthlens
