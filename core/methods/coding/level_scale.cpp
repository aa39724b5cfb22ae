#include "core/methods/coding/level_scale.h"

#include <algorithm>
#include <cmath>
#include <span>

namespace depthlens {

LevelScale LevelScale::for_encoding(const DepthEncoding& encoding, ValueRange inverse_depth) {
    const bool is_levels = encoding.kind == DepthKind::Level && encoding.is_integer() && encoding.bits <= 10;
    if (is_levels || (encoding.bits == 8 && encoding.near_is_large()))
        return {0, 255 * encoding.scale / encoding.full_scale()};
    if (inverse_depth.span() < 0) return {1, 1};
    return {inverse_depth.low, inverse_depth.span() > 1e-20 ? 255 / inverse_depth.span()
                                                            : 255 / std::max(std::abs(inverse_depth.low), 1e-3)};
}

ValueRange joined(ValueRange a, ValueRange b) {
    return {std::min(a.low, b.low), std::max(a.high, b.high)};
}

ValueRange full_range(const cv::Mat1f& values, const cv::Mat1b& mask) {
    if (!mask.empty() && cv::countNonZero(mask) == 0) return no_range;
    ValueRange range;
    cv::minMaxLoc(values, &range.low, &range.high, nullptr, nullptr, mask);
    return range;
}

DepthMap depth_from_inverse_depth(const cv::Mat1f& inverse_depth, const DepthEncoding& encoding) {
    const double least_inverse_depth = 1e-8;  // per metre: farther would read as missing
    cv::Mat1f stored = encoding.near_is_large()
                           ? cv::Mat1f(inverse_depth * encoding.scale)
                           : cv::Mat1f(encoding.scale / cv::max(inverse_depth, least_inverse_depth));
    if (encoding.is_integer()) {
        // Among distances, 0 and the highest number both mean "no measurement".
        const float margin = encoding.near_is_large() ? 0 : 1,
                    highest = static_cast<float>(encoding.full_scale()) - margin;
        const auto mark = static_cast<float>(encoding.invalid.value_or(-1));
        for (float& number : std::span(stored[0], stored.total())) {
            number = std::clamp(std::round(number), margin, std::max(margin, highest));
            if (number == mark) number += mark < highest ? 1 : -1;
        }
    }
    return {stored, cv::Mat1b(stored.size(), 255), encoding};
}

}  // namespace depthlens
