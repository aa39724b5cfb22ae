#include "core/methods/noise/noise_level.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <functional>

namespace depthlens {
namespace {

/// The median block's root mean square. Blocks of zeros are clipped or painted, and say nothing about the sensor.
/// `values_of` gives the values of some rows, since only every other row of blocks is looked at.
double typical_rms(int height, const std::function<void(cv::Range, cv::Mat3s&)>& values_of) {
    constexpr int block = 8, stride = 16;
    std::vector<double> found;
    cv::Mat3s values;
    for (int y = 0; y < height; y += stride) {
        values_of({y, std::min(y + block, height)}, values);
        for (int x = 0; x < values.cols; x += stride) {
            const cv::Mat3s part = values.colRange(x, std::min(x + block, values.cols));
            const double energy = cv::norm(part, cv::NORM_L2SQR);
            if (energy > 0) found.push_back(energy / (3 * static_cast<double>(part.total())));
        }
    }
    if (found.empty()) return 0;
    const auto middle = found.begin() + std::ssize(found) / 2;
    std::nth_element(found.begin(), middle, found.end());
    return std::sqrt(*middle);
}

}  // namespace

double noise_level(const Texture& frame, const Texture& beside) {
    const double change = typical_rms(frame.rows, [&](cv::Range rows, cv::Mat3s& values) {
        cv::subtract(frame.rowRange(rows), beside.rowRange(rows), values, cv::noArray(), CV_16S);
    });
    const double roughness = typical_rms(frame.rows, [&](cv::Range rows, cv::Mat3s& values) {
        const cv::Matx13f second_difference(1, -2, 1);  // its square has the norm 6
        cv::sepFilter2D(frame.rowRange(rows), values, CV_16S, second_difference, second_difference);
    });
    // Motion inflates the change, so the picture's own roughness caps it, with room for noise that is not white.
    return std::max(0.5, std::min(change / std::sqrt(2.0), 1.5 * roughness / 6));
}

cv::Mat1f removed_noise(const Texture& original, const Texture& denoised) {
    cv::Mat3f difference;
    cv::subtract(original, denoised, difference, cv::noArray(), CV_32F);
    cv::Mat1f brightness;
    cv::cvtColor(difference, brightness, cv::COLOR_BGR2GRAY);
    return brightness;
}

Texture blended_back(const cv::Mat3f& filtered, const Texture& original, const cv::Mat1f& weight) {
    Texture result(original.size());
    for (int y = 0; y < result.rows; ++y) {
        for (int x = 0; x < result.cols; ++x)
            result(y, x) = filtered(y, x) + (cv::Vec3f(original(y, x)) - filtered(y, x)) * weight(y, x);
    }
    return result;
}

}  // namespace depthlens
