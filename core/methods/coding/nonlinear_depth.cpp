#include "core/methods/coding/nonlinear_depth.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/base/error.h"

namespace depthlens {
namespace {

int last_node(const Deviations& deviations) {
    return static_cast<int>(deviations.size()) + 1;
}

int position_of(const Deviations& deviations, int k) {
    return 255 * k / last_node(deviations);
}

/// The line through the nodes, from their coordinate `from` to the other.
double along_nodes(const Deviations& deviations, double value, int cv::Point::*from, int cv::Point::*to) {
    int k = 1;
    while (k < last_node(deviations) && node_of(deviations, k).*from < value) ++k;
    const cv::Point a = node_of(deviations, k - 1), b = node_of(deviations, k);
    return (value - a.*from) * (b.*to - a.*to) / (b.*from - a.*from) + a.*to;
}

void require_rising(const Deviations& deviations, int cv::Point::*axis) {
    for (int k = 1; k <= last_node(deviations); ++k) {
        const int before = node_of(deviations, k - 1).*axis, own = node_of(deviations, k).*axis;
        if (own > before) continue;
        throw InputError(fmt::format(
            "the deviations put node {} at {} {} and node {} at {}, but the nodes must increase; make neighbouring "
            "deviations differ less",
            k - 1, axis == &cv::Point::x ? "sample" : "level", before, k, own));
    }
}

LevelTable table_along(const Deviations& deviations, int cv::Point::*from, int cv::Point::*to) {
    require_rising(deviations, from);
    LevelTable table;
    for (int i = 0; i < 256; ++i)
        table[i] = cv::saturate_cast<uchar>(std::lround(along_nodes(deviations, i, from, to)));
    return table;
}

}  // namespace

Deviations deviations_from(std::span<const double> numbers) {
    const auto is_deviation = [](double number) { return std::abs(number) <= 255 && number == std::floor(number); };
    if (numbers.size() > most_deviations || !std::ranges::all_of(numbers, is_deviation))
        throw InputError(fmt::format("--deviations takes up to {} whole numbers from -255 to 255", most_deviations));
    return {numbers.begin(), numbers.end()};
}

cv::Point node_of(const Deviations& deviations, int k) {
    const int position = position_of(deviations, k);
    const int deviation = k == 0 || k == last_node(deviations) ? 0 : deviations[k - 1];
    return {position - deviation, position + deviation};
}

std::pair<int, int> room_of_node(const Deviations& deviations, int k) {
    const int position = position_of(deviations, k);
    const cv::Point before = node_of(deviations, k - 1), after = node_of(deviations, k + 1);
    return {std::max(position - after.x, before.y - position) + 1,
            std::min(position - before.x, after.y - position) - 1};
}

LevelTable decode_table(const Deviations& deviations) {
    return table_along(deviations, &cv::Point::x, &cv::Point::y);
}

LevelTable encode_table(const Deviations& deviations) {
    return table_along(deviations, &cv::Point::y, &cv::Point::x);
}

double DepthCurve::sample_of(double level) const {
    switch (law) {
        case DepthLaw::Exponential:
            return -255 * std::log1p(level / 255 * std::expm1(-parameter)) / parameter;  // eq. 73
        case DepthLaw::Power:
            return 255 * std::pow(level / 255, parameter);  // eq. 60
        case DepthLaw::Vector:
            return along_nodes(deviations, level, &cv::Point::y, &cv::Point::x);
        case DepthLaw::Linear:
            break;
    }
    return level;
}

double DepthCurve::level_of(double sample) const {
    switch (law) {
        case DepthLaw::Exponential:
            return 255 * std::expm1(-parameter * sample / 255) / std::expm1(-parameter);  // eq. 66
        case DepthLaw::Power:
            return 255 * std::pow(sample / 255, 1 / parameter);  // eq. 61
        case DepthLaw::Vector:
            return along_nodes(deviations, sample, &cv::Point::x, &cv::Point::y);
        case DepthLaw::Linear:
            break;
    }
    return sample;
}

cv::Mat DepthCurve::samples_of(const cv::Mat1f& levels, int bits) const {
    cv::Mat samples;
    if (law == DepthLaw::Vector) {
        const LevelTable table = encode_table(deviations);
        if (bits == 8) {
            cv::LUT(cv::Mat1b(levels), table, samples);
            return samples;
        }
    }
    // Whole levels, and those of 10 bits, are entries of this table or within a hundredth of one.
    constexpr int per_level = 64;
    std::vector<float> table(255 * per_level + 1);
    for (size_t i = 0; i < table.size(); ++i)
        table[i] = static_cast<float>(sample_of(static_cast<double>(i) / per_level));
    cv::Mat1f exact = levels.clone();
    for (float& value : std::span(exact[0], exact.total()))
        value = table[cvRound(std::clamp(value, 0.F, 255.F) * per_level)];
    exact.convertTo(samples, bits == 8 ? CV_8U : CV_16U, ((1 << bits) - 1) / 255.0);
    return samples;
}

cv::Mat1f DepthCurve::levels_of(const cv::Mat& samples) const {
    const int highest = samples.depth() == CV_8U ? 255 : 1023;
    std::vector<float> table(highest + 1);
    for (int i = 0; i <= highest; ++i) table[i] = static_cast<float>(level_of(255.0 * i / highest));
    if (law == DepthLaw::Vector) {
        const LevelTable integers = decode_table(deviations);
        if (highest == 255) table.assign(integers.begin(), integers.end());
    }
    cv::Mat1f levels;
    samples.convertTo(levels, CV_32F);
    for (float& value : std::span(levels[0], levels.total())) value = table[std::min(static_cast<int>(value), highest)];
    return levels;
}

Deviations fit_deviations(const DepthCurve& curve, int count) {
    Deviations deviations(count);
    for (int k = 1; k <= count; ++k) {
        // A node moves across the diagonal, on the line where sample + level is twice its position.
        const int position = position_of(deviations, k), left = count + 1 - k;
        double low = 0, high = 255;
        while (high - low > 1e-6) {
            const double middle = (low + high) / 2;
            (middle + curve.level_of(middle) < 2 * position ? low : high) = middle;
        }
        const cv::Point before = node_of(deviations, k - 1);
        const int least = std::max(before.y + 1 - position, position - 255 + left);
        const int most = std::min(position - before.x - 1, 255 - left - position);
        deviations[k - 1] = std::clamp(cvRound(position - low), least, most);
    }
    return deviations;
}

}  // namespace depthlens
