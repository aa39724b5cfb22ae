#include "core/methods/opinions/photo_consistency.h"

#include <opencv2/imgproc.hpp>

#include <cfloat>

#include "core/base/bilinear.h"
#include "core/methods/opinions/opinion.h"

namespace depthlens {
namespace {

/// About 0, so that squares lose little precision.
cv::Mat1f centred_brightness(const Texture& picture) {
    cv::Mat grey;
    cv::cvtColor(picture, grey, cv::COLOR_BGR2GRAY);
    cv::Mat1f centred;
    grey.convertTo(centred, CV_32F, 1, -128);
    return centred;
}

/// A point is hidden if it leaves the picture, or if one on the second camera's side of it passes it.
cv::Mat1f hidden_under(const cv::Mat1f& disparity, float position) {
    cv::Mat1f hidden(disparity.size());
    const float side = position > 0 ? 1 : -1;
    for (int y = 0; y < hidden.rows; ++y) {
        float foremost = FLT_MAX;
        for (int i = 0; i < hidden.cols; ++i) {
            const int x = position > 0 ? hidden.cols - 1 - i : i;
            const float seen = static_cast<float>(x) - position * disparity(y, x);
            hidden(y, x) =
                side * seen > foremost + 0.25F || seen < 0 || seen > static_cast<float>(hidden.cols - 1) ? 1 : 0;
            foremost = std::min(foremost, side * seen);
        }
    }
    return hidden;
}

}  // namespace

PhotoConsistency photo_consistency(const stereo::Views& views, const cv::Mat1f& disparity) {
    const auto position = static_cast<float>(views.sides[0].position);
    const cv::Mat1f first = centred_brightness(views.first), second = centred_brightness(views.sides[0].picture);
    cv::Mat1f warped(first.size());
    for (int y = 0; y < first.rows; ++y) {
        for (int x = 0; x < first.cols; ++x)
            warped(y, x) =
                bilinear(second, {static_cast<float>(x) - position * disparity(y, x), static_cast<float>(y)});
    }
    const auto mean = [](const cv::Mat1f& plane) { return box_mean(plane, 5); };
    const cv::Mat1f apart = first - warped, mean_apart = mean(apart), mean_first = mean(first),
                    mean_warped = mean(warped);
    constexpr float noise = 6;  // squared levels; it keeps a blank wall from looking unlike itself
    const cv::Mat1f variance =
        mean(first.mul(first) + warped.mul(warped)) - mean_first.mul(mean_first) - mean_warped.mul(mean_warped) + noise;
    return {(mean(apart.mul(apart)) - mean_apart.mul(mean_apart)) / variance, cv::abs(apart - box_mean(apart, 21)),
            hidden_under(disparity, position)};
}

}  // namespace depthlens
