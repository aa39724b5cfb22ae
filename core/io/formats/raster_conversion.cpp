#include "core/io/formats/raster_conversion.h"

#include <opencv2/imgproc.hpp>

#include <cmath>

#include "core/base/value_range.h"

namespace depthlens {
namespace {

double brightest_of(const Raster& raster) {
    double brightest = 0;
    cv::minMaxLoc(raster.samples.reshape(1), nullptr, &brightest);
    return brightest;
}

double white_of(const Raster& raster) {
    // Arithmetic in NumPy widens a picture's integers, and leaves its numbers as they were.
    if (raster.bits > 16 || (raster.bits == 16 && raster.samples.channels() == 3)) {
        const double brightest = brightest_of(raster);
        if (brightest <= 255) return 255;
        if (brightest <= 65535 && raster.bits > 16) return 65535;
    }
    if (raster.white > 0) return raster.white;
    if (raster.bits > 0) return std::ldexp(1.0, raster.bits) - 1;
    // Floating-point pictures run to 1 or to 255; a few highlights may pass either.
    const cv::Mat samples = raster.samples.reshape(1);
    return static_cast<size_t>(cv::countNonZero(samples > 8)) > samples.total() / 4 ? 255 : 1;
}

/// A network's input is centred on zero: it runs from -1 to 1, or is in standard deviations.
ValueRange black_to_white(const Raster& raster) {
    const ValueRange usual{0, white_of(raster)};
    if (raster.bits > 0) return usual;
    const ValueRange own = robust_range(raster.samples.reshape(1), {}, 0.001);
    if (own.low >= -0.1 * own.span()) return usual;
    return own.span() > 0 && std::max(-own.low, own.high) > 1.01 ? own : ValueRange{-1, 1};
}

cv::Mat to_bytes(const Raster& raster) {
    const ValueRange range = black_to_white(raster);
    if (raster.samples.depth() == CV_8U && range.high == 255) return raster.samples;
    cv::Mat bytes;
    raster.samples.convertTo(bytes, CV_8U, 255 / range.span(), -255 * range.low / range.span());
    return bytes;
}

template <class T>
bool channels_equal(const cv::Mat& samples) {
    const auto same = [](T a, T b) { return a == b || (std::isnan(a) && std::isnan(b)); };
    for (int y = 0; y < samples.rows; ++y) {
        const auto* row = samples.ptr<cv::Vec<T, 3>>(y);
        for (int x = 0; x < samples.cols; ++x) {
            if (!same(row[x][0], row[x][1]) || !same(row[x][0], row[x][2])) return false;
        }
    }
    return true;
}

}  // namespace

Texture to_texture(const Raster& raster) {
    cv::Mat bytes = to_bytes(raster);
    if (raster.bits > 8) {
        // Machine-vision cameras put 10 or 12 bits into a 16-bit file, which would come out black.
        const double brightest = brightest_of(raster), white = white_of(raster);
        if (white > 255 && brightest > 0 && brightest < white / 15)
            raster.samples.convertTo(bytes, CV_8U, 255 / brightest);
    }
    if (bytes.channels() == 3) return bytes;
    Texture colour;
    cv::cvtColor(bytes, colour, cv::COLOR_GRAY2BGR);
    return colour;
}

cv::Mat1b to_mask(const Raster& raster) {
    cv::Mat1f samples, brightness;
    raster.samples.clone().reshape(1, static_cast<int>(raster.samples.total())).convertTo(samples, CV_32F);
    cv::patchNaNs(samples);
    cv::reduce(samples, brightness, 1, cv::REDUCE_MAX);
    double white = 0;
    cv::minMaxLoc(brightness, nullptr, &white);
    // Above Middlebury's grey for pixels that do not count, and below what JPEG makes of white.
    return cv::Mat1b(brightness > 0.75 * std::max(white, 0.0)).reshape(1, raster.samples.rows);
}

std::optional<cv::Mat> grey_samples(const Raster& raster) {
    const cv::Mat& samples = raster.samples;
    if (samples.channels() == 1) return samples;
    cv::Mat grey;
    const bool equal = samples.depth() == CV_8U    ? channels_equal<uchar>(samples)
                       : samples.depth() == CV_16U ? channels_equal<ushort>(samples)
                                                   : channels_equal<float>(samples);
    if (equal) {
        cv::extractChannel(samples, grey, 0);
        return grey;
    }
    // A grey map that has been through a colour codec keeps a faint tint.
    cv::Mat uncoloured;
    cv::cvtColor(samples, grey, cv::COLOR_BGR2GRAY);
    cv::cvtColor(grey, uncoloured, cv::COLOR_GRAY2BGR);
    const double tint = cv::norm(samples, uncoloured, cv::NORM_L1) / static_cast<double>(samples.total() * 3);
    if (raster.bits == 8 && tint < (raster.lossy ? 2 : 1)) return grey;
    return std::nullopt;
}

cv::Mat upright(const cv::Mat& picture, int orientation) {
    if (orientation < 2 || orientation > 8) return picture;
    cv::Mat turned = orientation >= 5 ? cv::Mat(picture.t()) : picture.clone();
    constexpr int flip_codes[] = {0, 1, -1, 0};
    if (const int mirror = (orientation - 1) % 4; mirror > 0) cv::flip(turned, turned, flip_codes[mirror]);
    return turned;
}

}  // namespace depthlens
