#include "core/io/meaning/raw_codes.h"

#include <cmath>

namespace depthlens {

bool looks_byte_swapped(const cv::Mat1w& samples) {
    // Counting jumps, not adding them up, keeps a few holes and true steps from deciding.
    constexpr int jump = 200;
    int as_stored = 0, swapped = 0, changes = 0;
    const auto swap = [](int value) { return (value >> 8 | value << 8) & 0xFFFF; };
    for (int y = 0; y < samples.rows; y += 3) {
        for (int x = 1; x < samples.cols; ++x) {
            const int a = samples(y, x - 1), b = samples(y, x);
            if (a == b || a == 0 || b == 0) continue;
            ++changes;
            as_stored += std::abs(a - b) > jump;
            swapped += std::abs(swap(a) - swap(b)) > jump;
        }
    }
    // 8-bit values moved into the high byte are smooth when swapped too, but are not swapped.
    const bool uses_low_byte = cv::countNonZero(samples & 255) > 0;
    return uses_low_byte && changes > 100 && as_stored > 0.9 * changes && swapped < 0.4 * changes;
}

bool looks_like_kinect_codes(const cv::Mat1f& stored) {
    const int missing = cv::countNonZero(stored == 2047);
    const int measured = cv::countNonZero((stored > 250) & (stored < 1100));
    return missing > stored.size().area() / 200 && measured > 0 && missing + measured == stored.size().area();
}

cv::Mat1f millimetres_from_kinect_codes(const cv::Mat1f& codes) {
    constexpr float farthest_code = 1057;  // 10 m
    cv::Mat1f millimetres = codes.clone();
    for (float& value : millimetres) value = value <= farthest_code ? std::rint(351300 / (1092.5F - value)) : 0;
    return millimetres;
}

bool looks_like_colour_bytes(const Raster& raster) {
    if (raster.lossy || raster.samples.type() != CV_8UC3) return false;
    int ground = 0, low_blue = 0, full_red = 0, some_green = 0;
    for (const cv::Vec3b& pixel : cv::Mat3b(raster.samples)) {
        if (pixel == cv::Vec3b::all(255)) continue;
        ++ground;
        low_blue += pixel[0] < 32 ? 1 : 0;
        full_red += pixel[2] == 255 ? 1 : 0;
        some_green += pixel[1] > 0 && pixel[2] > 0 ? 1 : 0;
    }
    return low_blue > 0.9 * ground && full_red < 0.05 * ground && some_green > 0.5 * ground;
}

cv::Mat1f numbers_from_colour_bytes(const cv::Mat3b& picture) {
    cv::Mat1f numbers(picture.size());
    std::transform(picture.begin(), picture.end(), numbers.begin(), [](const cv::Vec3b& pixel) {
        return static_cast<float>(pixel[0] << 16 | pixel[1] << 8 | pixel[2]);
    });
    return numbers;
}

}  // namespace depthlens
