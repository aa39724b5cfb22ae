#include "core/methods/flat_target/temporal_noise.h"

#include <algorithm>

namespace depthlens {

void TemporalNoise::add(const cv::Mat1f& z, const PlaneFit& fit) {
    if (frames_++ == 0) {
        for (cv::Mat1d* sums : {&counts_, &means_, &squares_}) *sums = cv::Mat1d::zeros(z.size());
    }
    for (int y = 0; y < z.rows; ++y) {
        for (int x = 0; x < z.cols; ++x) {
            if (fit.inliers(y, x) == 0) continue;
            const double change = z(y, x) - means_(y, x);
            means_(y, x) += change / ++counts_(y, x);
            squares_(y, x) += change * (z(y, x) - means_(y, x));
        }
    }
}

cv::Mat1f TemporalNoise::deviations() const {
    cv::Mat1f deviations(counts_.size());
    std::transform(squares_.begin(), squares_.end(), counts_.begin(), deviations.begin(),
                   [](double squares, double count) {
                       return count > 1 ? static_cast<float>(std::sqrt(squares / (count - 1))) : NAN;
                   });
    return deviations;
}

double TemporalNoise::pooled() const {
    return frames_ < 2 ? NAN : std::sqrt(cv::sum(squares_)[0] / (cv::sum(counts_)[0] - cv::countNonZero(counts_)));
}

}  // namespace depthlens
