#include "core/methods/judging/steadiness.h"

#include <algorithm>

namespace depthlens {

Steadiness steadiness(const DepthMap& before, const DepthMap& now) {
    const cv::Mat1b both = before.valid & now.valid;
    const cv::Mat1f earlier = before.inverse_depth(), later = now.inverse_depth();
    Steadiness result{cv::abs(later - earlier)};
    result.change.setTo(NAN, both == 0);
    if (cv::countNonZero(both) == 0) return result;
    result.mean_change = cv::mean(result.change, both)[0];

    const double earlier_mean = cv::mean(earlier, both)[0], later_mean = cv::mean(later, both)[0];
    double product = 0, earlier_energy = 0, later_energy = 0;
    for (int y = 0; y < both.rows; ++y) {
        for (int x = 0; x < both.cols; ++x) {
            if (!both(y, x)) continue;
            const double a = earlier(y, x) - earlier_mean, b = later(y, x) - later_mean;
            product += a * b;
            earlier_energy += a * a;
            later_energy += b * b;
        }
    }
    const double spread = std::sqrt(earlier_energy * later_energy);
    if (result.mean_change == 0)
        result.correlation = 1;
    else
        result.correlation = spread > 0 ? std::clamp(product / spread, -1.0, 1.0) : 0;
    return result;
}

}  // namespace depthlens
