#include "core/io/meaning/depth_sample.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>

#include "core/base/text.h"

namespace depthlens {
namespace {

std::string last_names(Path path, int count) {
    std::string names;
    for (int i = 0; i < count; ++i, path = path.parent_path()) names = (path.filename() / names).string();
    return to_lower(names);
}

/// Some tens of thousands of pixels, in rising order, without NaN, infinity and a renderer's sky.
std::vector<float> sorted_numbers(const cv::Mat1f& stored) {
    const int step = std::max(1, static_cast<int>(std::sqrt(static_cast<double>(stored.total()) / 20000)));
    std::vector<float> sorted;
    for (int y = step / 2; y < stored.rows; y += step) {
        for (int x = y % step; x < stored.cols; x += step) {
            if (std::abs(stored(y, x)) < 9e8F) sorted.push_back(stored(y, x));
        }
    }
    std::ranges::sort(sorted);
    return sorted;
}

bool is_normalised_to(const cv::Mat1f& stored, double top) {
    double lowest = 0, highest = 0;
    cv::minMaxLoc(stored, &lowest, &highest, nullptr, nullptr, cv::abs(stored) < 9e8);
    if (std::abs(lowest) > top * 1e-4 || std::abs(highest - top) > top * 1e-4) return false;
    if (top == 1) return true;
    // A sensor's 0 and 65535 are marks that stand alone. Stretched numbers come close to both ends.
    const auto count = [&](double from, double to) {
        return cv::countNonZero((stored > from * top) & (stored < to * top));
    };
    const int rare = static_cast<int>(stored.total() / 2000);
    const bool reaches_zero = count(0, 0.002) > 0 || cv::countNonZero(stored == 0) <= rare;
    return reaches_zero && count(0.9, 0.9999) > 0 && count(0.5, 0.9999) > 3 * rare;
}

}  // namespace

DepthSample::DepthSample(const Path& file, std::string_view stream, const cv::Mat1f& stored, int bits)
    : extension(extension_of(file)),
      name(file.stem().string() + "/" + std::string(stream)),
      bits(bits),
      numbers(stored.clone()) {
    std::error_code ignored;
    const Path whole = std::filesystem::absolute(file, ignored).lexically_normal();
    folder = whole.parent_path().filename().string();
    place = last_names(whole, 4);
    is_normalised = bits == 0 ? is_normalised_to(stored, 1) || is_normalised_to(stored, 255)
                              : bits == 16 && is_normalised_to(stored, 65535);

    std::vector<float> sorted = sorted_numbers(stored);
    const auto drop = [&](float number) {
        std::erase(sorted, number);
        numbers.setTo(NAN, stored == number);
    };
    numbers.setTo(NAN, ~(cv::abs(stored) < 9e8));
    if (!sorted.empty()) {
        // OpenCV's matchers mark a miss with one pixel below their least disparity, which wraps round if it is saved
        // unsigned.
        const float lowest = sorted.front(), wrapped = 65536 - 16;
        const auto others = std::ranges::upper_bound(sorted, lowest);
        if (lowest < 0 && lowest == std::rint(lowest) && others != sorted.end() && *others >= 0) mark = lowest;
        if (bits == 16 && sorted.back() == wrapped && sorted.front() < wrapped &&
            std::ranges::lower_bound(sorted, wrapped)[-1] < 16384)
            mark = wrapped;
        if (mark) drop(static_cast<float>(*mark));
    }
    if (bits == 16 && !is_normalised) drop(65535);
    if (const auto above = std::ranges::upper_bound(sorted, 0.F);
        above != sorted.end() && sorted.front() == 0 && !is_normalised) {
        const float typical = above[(sorted.end() - above) / 2];
        if (bits > 8 || above[(sorted.end() - above) / 500] > 0.02F * typical) drop(0);
    }
    holes = 1 - cv::countNonZero(cv::abs(numbers) < 9e8) / static_cast<double>(stored.total());
    if (sorted.empty()) return;
    range = {sorted[sorted.size() / 500], sorted[sorted.size() - 1 - sorted.size() / 500]};
    median = sorted[sorted.size() / 2];
    negative = static_cast<double>(std::ranges::lower_bound(sorted, 0.F) - sorted.begin()) /
               static_cast<double>(std::max<ptrdiff_t>(1, std::ssize(sorted) - std::ranges::count(sorted, 0.F)));
    is_whole = std::ranges::all_of(sorted, [](float number) { return number == std::rint(number); });
}

const Slopes& DepthSample::slopes() const {
    if (!slopes_) slopes_ = slopes_of(negative > 0.98 ? cv::Mat1f(-numbers) : numbers);
    return *slopes_;
}

}  // namespace depthlens
