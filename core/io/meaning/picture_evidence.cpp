#include "core/io/meaning/picture_evidence.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/value_range.h"

namespace depthlens {
namespace {

cv::Size coarse_size(cv::Size size) {
    const double factor = std::min(1.0, 160.0 / std::max(size.width, size.height));
    return {std::max(1, cvRound(size.width * factor)), std::max(1, cvRound(size.height * factor))};
}

template <class T>
cv::Mat_<T> reduced(const cv::Mat_<T>& picture, cv::Size size, int interpolation) {
    cv::Mat_<T> small;
    cv::resize(picture, small, size, 0, 0, interpolation);
    return small;
}

/// `change` compares two pixels.
template <class T, class Change>
cv::Mat1f edge_strength(const cv::Mat_<T>& picture, Change change) {
    cv::Mat1f strength = cv::Mat1f::zeros(picture.size());
    for (int y = 1; y + 1 < picture.rows; ++y) {
        for (int x = 1; x + 1 < picture.cols; ++x)
            strength(y, x) =
                std::max(change(picture(y, x - 1), picture(y, x + 1)), change(picture(y - 1, x), picture(y + 1, x)));
    }
    cv::GaussianBlur(strength, strength, {}, 1);
    return strength - cv::mean(strength)[0];
}

bool lies_on_a_colour_map(const std::vector<cv::Vec3d>& colours) {
    cv::Mat1b ramp(1, 256);
    std::iota(ramp.begin(), ramp.end(), 0);
    return std::ranges::any_of(std::array{cv::COLORMAP_TURBO, cv::COLORMAP_JET, cv::COLORMAP_INFERNO,
                                          cv::COLORMAP_MAGMA, cv::COLORMAP_PLASMA, cv::COLORMAP_VIRIDIS},
                               [&](int map) {
                                   cv::Mat3b table;
                                   cv::applyColorMap(ramp, table, map);
                                   const auto is_on_it = [&](const cv::Vec3d& colour) {
                                       return std::any_of(table.begin(), table.end(), [&](const cv::Vec3b& entry) {
                                           return cv::norm(cv::Vec3d(entry) - colour) < 14;
                                       });
                                   };
                                   return 10 * std::ranges::count_if(colours, is_on_it) >= 9 * std::ssize(colours);
                               });
}

}  // namespace

cv::Mat1f without_zeros(const cv::Mat& samples) {
    cv::Mat1f numbers;
    samples.convertTo(numbers, CV_32F);
    return numbers.setTo(NAN, numbers == 0);
}

double edge_agreement(const cv::Mat1f& numbers, const Texture& picture) {
    const cv::Size size = coarse_size(numbers.size());
    const cv::Mat1f depth = reduced(numbers, size, cv::INTER_NEAREST_EXACT);
    const auto full_step = static_cast<float>(robust_range(depth, {}, 0.05).span() / 8);
    const cv::Mat1f steps = edge_strength(depth, [&](float a, float b) {
        const float step = std::abs(a - b) / full_step;
        return step > 0.25F ? std::min(step, 1.F) : 0;
    });
    const cv::Mat1f changes =
        edge_strength(reduced(picture, size, cv::INTER_AREA), [](const cv::Vec3b& a, const cv::Vec3b& b) {
            return std::min(1.F, static_cast<float>(cv::norm(cv::Vec3f(a) - cv::Vec3f(b))) / 120);
        });
    const double spread = cv::norm(steps) * cv::norm(changes);
    return spread > 0 ? steps.dot(changes) / spread : 0;
}

bool is_preview_of(const cv::Mat1f& numbers, const Texture& picture) {
    const cv::Size size = coarse_size(numbers.size());
    const cv::Mat1f depth = reduced(numbers, size, cv::INTER_NEAREST_EXACT);
    const cv::Mat3b colours = reduced(picture, size, cv::INTER_NEAREST_EXACT);
    std::vector<std::pair<float, cv::Vec3d>> pixels;
    for (int i = 0; i < size.area(); ++i) {
        if (std::isfinite(depth(i))) pixels.emplace_back(depth(i), colours(i));
    }
    constexpr size_t groups = 64;
    if (pixels.size() < 4 * groups) return false;
    // In a preview, pixels of about one depth have about one colour, wherever they lie.
    std::ranges::stable_sort(pixels, {}, [](const auto& pixel) { return pixel.first; });
    const size_t members = pixels.size() / groups;
    std::vector<cv::Vec3d> typical;
    size_t alike = 0, vivid = 0;
    int shades = 0;
    for (size_t group = 0; group < groups; ++group) {
        const std::span some(&pixels[group * members], members);
        const cv::Vec3d middle = some[members / 2].second;
        // Where the depth does not change, a change of colour is no shade of a map.
        const bool is_deeper =
            group > 0 && some[members / 2].first > pixels[group * members - members + members / 2].first;
        alike += std::ranges::count_if(some, [&](const auto& pixel) { return cv::norm(pixel.second - middle) < 16; });
        shades += group == 0 || (is_deeper && cv::norm(typical.back() - middle) > 3) ? 1 : 0;
        vivid += std::ranges::max(middle.val) - std::ranges::min(middle.val) > 50 ? 1 : 0;
        typical.push_back(middle);
    }
    // A drawing of a few flat things has that too, but not a colour map's colours.
    return 100 * alike > 88 * groups * members && shades > 1 &&
           ((shades >= 16 && 2 * vivid > groups) || lies_on_a_colour_map(typical));
}

}  // namespace depthlens
