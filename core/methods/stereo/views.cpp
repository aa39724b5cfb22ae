#include "core/methods/stereo/views.h"

#include <opencv2/imgproc.hpp>

#include "core/base/parallel.h"

namespace depthlens::stereo {
namespace {

Texture interpolated(const Texture& picture, int per_pixel) {
    if (per_pixel == 1) return picture;
    Texture wide(picture.rows, picture.cols * per_pixel), shifted;
    for (int phase = 0; phase < per_pixel; ++phase) {
        // Cubic weights (Catmull-Rom) for the pixels x - 1 to x + 2.
        const float t = static_cast<float>(phase) / static_cast<float>(per_pixel), u = 1 - t;
        const cv::Matx14f weights(-t * u * u / 2, 1 + t * t * (3 * t - 5) / 2, 1 + u * u * (3 * u - 5) / 2,
                                  -u * t * t / 2);
        cv::filter2D(picture, shifted, -1, weights, {1, 0}, 0, cv::BORDER_REPLICATE | cv::BORDER_ISOLATED);
        for (int y = 0; y < picture.rows; ++y) {
            for (int x = 0; x < picture.cols; ++x) wide(y, x * per_pixel + phase) = shifted(y, x);
        }
    }
    return wide;
}

}  // namespace

Features features_of(const Texture& picture, int per_pixel) {
    Features features{.per_pixel = per_pixel};
    auto& planes = features.planes;
    const Texture wide = interpolated(picture, per_pixel);
    cv::cvtColor(wide, planes[Luminance], cv::COLOR_BGR2GRAY);
    for (int channel = 0; channel < 3; ++channel) cv::extractChannel(wide, planes[Blue + channel], channel);

    cv::Mat1b padded;
    cv::copyMakeBorder(planes[Luminance], padded, 2, 2, 2 * per_pixel, 2 * per_pixel, cv::BORDER_REPLICATE);
    const auto moved = [&](int dx, int dy) { return padded(cv::Rect({(2 + dx) * per_pixel, 2 + dy}, wide.size())); };
    cv::addWeighted(moved(1, 0), 1, moved(-1, 0), -1, 128, planes[Gradient]);

    for (int byte = 0; byte < 3; ++byte) {
        planes[Census0 + byte].create(wide.size());
        for (int y = 0; y < wide.rows; ++y) {
            std::array<const uchar*, 8> neighbours{};
            for (int bit = 8 * byte; bit < 8 * byte + 8; ++bit) {
                const int place = bit < 12 ? bit : bit + 1;  // past the centre
                neighbours[bit % 8] = &padded(y + place / 5, place % 5 * per_pixel);
            }
            census_bits(planes[Luminance][y], neighbours, wide.cols, planes[Census0 + byte][y]);
        }
    }
    return features;
}

Contrast contrast_of(const Texture& picture) {
    std::array<uchar, 256> class_of{};
    for (const int limit : contrast_limits) {
        for (int distance = limit; distance < 256; ++distance) ++class_of[distance];
    }
    Contrast contrast{cv::Mat1b(picture.size()), cv::Mat1b(picture.size())};
    parallel_blocks(picture.rows, 64, {}, [&](int begin, int end) {
        for (int y = begin; y < end; ++y) {
            const cv::Vec3b *row = picture[y], *below = picture[std::min(y + 1, picture.rows - 1)];
            for (int x = 0; x < picture.cols; ++x) {
                contrast.right(y, x) = class_of[colour_distance(row[x], row[std::min(x + 1, picture.cols - 1)])];
                contrast.down(y, x) = class_of[colour_distance(row[x], below[x])];
            }
        }
    });
    return contrast;
}

}  // namespace depthlens::stereo
