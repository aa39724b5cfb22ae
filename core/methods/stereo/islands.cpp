#include "core/methods/stereo/islands.h"

#include <opencv2/calib3d.hpp>
#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>

namespace depthlens::stereo {
namespace {

constexpr int tiny_area = 30;
constexpr double noise_detail = 6;  // in Sobel's units
constexpr double least_correlation = 0.7;
constexpr double least_trust_nearby = 0.38;

/// The trusted pixels on surfaces of more than `area` pixels.
cv::Mat1b without_islands(const cv::Mat1f& disparity, const cv::Mat1b& trusted, int area) {
    cv::Mat1s quarters;
    disparity.convertTo(quarters, CV_16S, 4);
    quarters.setTo(-1, ~trusted);
    cv::filterSpeckles(quarters, -1, area, 4);
    return quarters >= 0;
}

/// Changes along the rows: only those say anything of a disparity.
cv::Mat1s detail_of(const Texture& picture) {
    cv::Mat grey, detail;
    cv::cvtColor(picture, grey, cv::COLOR_BGR2GRAY);
    cv::Sobel(grey, detail, CV_16S, 1, 0);
    return detail;
}

/// For each label, the correlation of the first view's detail with a side view's at the matched places.
std::vector<double> correlations(const cv::Mat1s& own, const SideView& side, const cv::Mat1f& disparity,
                                 const cv::Mat1i& labels, int count) {
    const cv::Mat1s other = detail_of(side.picture);
    std::vector<cv::Vec4d> sums(count);
    for (int y = 0; y < own.rows; ++y) {
        for (int x = 0; x < own.cols; ++x) {
            if (labels(y, x) == 0) continue;
            const double a = own(y, x),
                         b = other(y, std::clamp(cvRound(x - side.position * disparity(y, x)), 0, own.cols - 1));
            sums[labels(y, x)] += cv::Vec4d(a * b, a * a, b * b, 1);
        }
    }
    std::vector<double> result;
    for (const cv::Vec4d& sum : sums) {
        // Two plain patches agree, though their noise does not.
        const double noise = noise_detail * noise_detail * std::max(1.0, sum[3]);
        result.push_back((sum[0] + noise) / std::sqrt((sum[1] + noise) * (sum[2] + noise)));
    }
    return result;
}

}  // namespace

void distrust_islands(const Views& views, const cv::Mat1f& disparity, cv::Mat1b& trusted) {
    trusted = without_islands(disparity, trusted, tiny_area);
    const cv::Mat1b islands = trusted & ~without_islands(disparity, trusted, static_cast<int>(disparity.total() / 100));
    cv::Mat1i labels;
    const int count = cv::connectedComponents(islands, labels, 4);
    const cv::Mat1s own = detail_of(views.first);
    std::vector<double> best(count, -1);
    for (const SideView& side : views.sides) {
        const std::vector<double> found = correlations(own, side, disparity, labels, count);
        for (int label = 1; label < count; ++label) best[label] = std::max(best[label], found[label]);
    }

    trusted.forEach([&](uchar& pixel, const int* at) {
        if (islands(at) && best[labels(at)] < least_correlation) pixel = 0;
    });

    // Raw cameras have rims and obstructions that only one of them sees, and there matches pass by chance. In views
    // that came rectified, many failures rather mean a plain surface, whose few matches are all that there is.
    if (views.covered.empty()) return;
    const int width = cvRound(std::sqrt(disparity.total()) / 6) | 1;
    cv::Mat1b trust_nearby;
    cv::blur(trusted, trust_nearby, {width, width});
    trusted.setTo(0, islands & (trust_nearby < 255 * least_trust_nearby));
}

}  // namespace depthlens::stereo
