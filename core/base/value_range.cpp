#include "core/base/value_range.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace depthlens {
namespace {

std::vector<float> sample(const cv::Mat1f& values, const cv::Mat1b& mask, int stride) {
    std::vector<float> samples(static_cast<size_t>(values.rows / stride + 1) * (values.cols / stride + 1));
    size_t count = 0;
    for (int y = 0; y < values.rows; y += stride) {
        const float* row = values[y];
        const uchar* wanted = mask.empty() ? nullptr : mask[y];
        for (int x = (y / stride) % stride; x < values.cols; x += stride) {
            samples[count] = row[x];
            count += (!wanted || wanted[x]) && std::isfinite(row[x]) ? 1 : 0;
        }
    }
    samples.resize(count);
    return samples;
}

ValueRange trimmed(std::vector<float> samples, double tail) {
    if (samples.empty()) return {};
    const auto skipped = static_cast<ptrdiff_t>(tail * static_cast<double>(samples.size()));
    const auto low = samples.begin() + skipped;
    const auto high = samples.end() - 1 - skipped;
    std::nth_element(samples.begin(), low, samples.end());
    const float lowest = *low;
    std::nth_element(low, high, samples.end());
    return {lowest, *high};
}

}  // namespace

ValueRange robust_range(const cv::Mat1f& values, const cv::Mat1b& mask, double tail) {
    constexpr double enough_samples = 20000;
    const int stride = std::max(1, static_cast<int>(std::sqrt(static_cast<double>(values.total()) / enough_samples)));
    const ValueRange range = trimmed(sample(values, mask, stride), tail);
    return range.span() > 0 ? range : trimmed(sample(values, mask, 1), 0);
}

double round_step(double least) {
    const double power = std::pow(10, std::floor(std::log10(least)));
    for (const double factor : {1, 2, 5}) {
        if (factor * power >= least) return factor * power;
    }
    return 10 * power;
}

}  // namespace depthlens
