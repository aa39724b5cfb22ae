#include "core/methods/opinions/opinion.h"

#include <opencv2/imgproc.hpp>

namespace depthlens {

cv::Mat1b root_plane(const cv::Mat1f& values, double full) {
    cv::Mat1f roots;
    cv::sqrt(cv::min(cv::max(values, 0), full), roots);
    cv::Mat1b plane;
    roots.convertTo(plane, CV_8U, 255 / std::sqrt(full));
    return plane;
}

cv::Mat1b signed_plane(const cv::Mat1f& values, double full) {
    cv::Mat1b plane;
    cv::addWeighted(root_plane(values, full), 0.5, root_plane(-values, full), -0.5, 130, plane);
    return plane;
}

template <class Plane>
Plane box_mean(const Plane& plane, int side) {
    Plane mean;
    cv::blur(plane, mean, {side, side});
    return mean;
}

template cv::Mat1b box_mean(const cv::Mat1b&, int);
template cv::Mat1f box_mean(const cv::Mat1f&, int);

}  // namespace depthlens
