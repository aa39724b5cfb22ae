#include "core/methods/alignment/edge_evidence.h"

#include <opencv2/imgproc.hpp>

#include "core/base/bilinear.h"
#include "core/base/parallel.h"

namespace depthlens {
namespace {

cv::Mat1f blurred(const cv::Mat1f& values, int side) {
    cv::Mat1f result;
    cv::blur(values, result, {side, side});
    cv::blur(result, result, {side, side});
    return result;
}

}  // namespace

EdgeEvidence::EdgeEvidence(const Texture& texture, cv::Size size) {
    Texture small;
    cv::resize(texture, small, size, 0, 0, cv::INTER_AREA);
    cv::cvtColor(small, small, cv::COLOR_BGR2YCrCb);
    std::array<cv::Mat, 3> channels;
    cv::split(small, channels.data());

    // The structure tensor. Each channel counts against its own busyness nearby, so that a plain orange bottle stands
    // out from a chequered cloth.
    cv::Mat1f xx = cv::Mat1f::zeros(size), xy = xx.clone(), yy = xx.clone();
    for (size_t channel = 0; channel < channels.size(); ++channel) {
        const float noise = channel == 0 ? 1.5F : 0.8F;  // grey levels per pixel
        cv::Mat1f smooth, dx, dy, busyness;
        cv::GaussianBlur(cv::Mat1f(channels[channel]), smooth, {}, 0.7);
        cv::Sobel(smooth, dx, CV_32F, 1, 0, 3, 1.0 / 8);
        cv::Sobel(smooth, dy, CV_32F, 0, 1, 3, 1.0 / 8);
        const cv::Mat1f energy = dx.mul(dx) + dy.mul(dy);
        if (channel == 0)
            edge_share_ = cv::countNonZero(energy > 4 * noise * noise) / static_cast<double>(energy.total());
        busyness = blurred(energy, 13) + noise * noise;
        xx += dx.mul(dx) / busyness;
        xy += dx.mul(dy) / busyness;
        yy += dy.mul(dy) / busyness;
    }
    parallel_blocks(directions / 2, 1, {}, [&](int direction, int) {
        const auto strength = [&](int of) {
            const double angle = CV_PI * of / directions, c = std::cos(angle), s = std::sin(angle);
            cv::Mat1f root;
            cv::sqrt(cv::max(xx * (c * c) + xy * (2 * c * s) + yy * (s * s), 0), root);
            return cv::Mat1f(root - blurred(root, 7));
        };
        // An edge across the wanted one speaks against it.
        const cv::Mat1f one = strength(direction), other = strength(direction + directions / 2);
        planes_[direction] = one - 0.4 * other;
        planes_[direction + directions / 2] = other - 0.4 * one;
    });
}

int EdgeEvidence::direction_of(cv::Point2f normal) {
    return (cvRound(std::atan2(normal.y, normal.x) * directions / CV_PI) + 2 * directions) % directions;
}

float EdgeEvidence::at(cv::Point2f place, int direction) const {
    const cv::Mat1f& values = planes_[direction];
    const bool is_inside = place.x >= 0 && place.y >= 0 && place.x <= static_cast<float>(values.cols - 1) &&
                           place.y <= static_cast<float>(values.rows - 1);
    return is_inside ? bilinear(values, place) : 0;
}

}  // namespace depthlens
