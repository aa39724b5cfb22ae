#include "core/drawing/colour_map.h"

#include <opencv2/imgproc.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <cstring>
#include <span>
#include <utility>
#include <vector>

#include "core/drawing/colour_kernels.h"

namespace depthlens {
namespace {

cv::Mat3b make_table(ColourMap map) {
    cv::Mat1b ramp(1, 256);
    for (int i = 0; i < 256; ++i) ramp(i) = static_cast<uchar>(i);
    cv::Mat3b table(1, 256);
    switch (map) {
        case ColourMap::Viridis:
            cv::applyColorMap(ramp, table, cv::COLORMAP_VIRIDIS);
            break;
        case ColourMap::Turbo:
            cv::applyColorMap(ramp, table, cv::COLORMAP_TURBO);
            break;
        case ColourMap::Magma:
            // Its darkest end would vanish on a dark window.
            cv::applyColorMap(cv::Mat1b(ramp * 0.92 + 20), table, cv::COLORMAP_MAGMA);
            break;
        case ColourMap::Grey:
            cv::cvtColor(cv::Mat1b(ramp * 0.9 + 25), table, cv::COLOR_GRAY2BGR);
            break;
        case ColourMap::Diverging:
            for (int i = 0; i < 256; ++i) {
                const double away = std::abs(i - 127.5) / 127.5;
                const cv::Vec3d end = i < 128 ? cv::Vec3d(180, 90, 20) : cv::Vec3d(30, 40, 190);
                table(i) = end * away + cv::Vec3d::all(242) * (1 - away);
            }
    }
    return table;
}

const cv::Vec3b* table_of(ColourMap map) {
    static const std::array tables{make_table(ColourMap::Viridis), make_table(ColourMap::Turbo),
                                   make_table(ColourMap::Magma), make_table(ColourMap::Grey),
                                   make_table(ColourMap::Diverging)};
    return tables.at(static_cast<size_t>(map))[0];
}

cv::Mat3b colourise(const cv::Mat1f& numbers, double per_unit, const cv::Mat1b& valid, const ColourScale& scale) {
    const double low = scale.inverse ? 1 / scale.range.low : scale.range.low;
    const double high = scale.inverse ? 1 / scale.range.high : scale.range.high;
    const auto [dark, bright] = scale.inverse || scale.low_is_hot ? std::pair(high, low) : std::pair(low, high);
    const double gain = bright != dark ? 255 / (bright - dark) : 0;
    const auto slope = static_cast<float>(scale.inverse ? gain * per_unit : gain / per_unit);
    const auto start = static_cast<float>(bright != dark ? 0.5 - gain * dark : 128);
    // A colour is written as four bytes, of which the next covers the last.
    std::array<cv::Vec4b, ColourRamp::missing + 1> table;
    for (int i = 0; i <= ColourRamp::missing; ++i)
        std::copy_n((i < ColourRamp::missing ? table_of(scale.map)[i] : missing_colour).val, 3, table[i].val);
    cv::Mat3b colours(numbers.size());
    std::vector<int32_t> indices(numbers.cols);
    for (int y = 0; y < numbers.rows && !indices.empty(); ++y) {
        colour_indices({slope, start, scale.inverse}, numbers[y], valid.empty() ? nullptr : valid[y], numbers.cols,
                       indices.data());
        uchar* out = colours.ptr(y);
        for (const int index : std::span(indices).first(indices.size() - 1))
            std::memcpy(std::exchange(out, out + 3), table[index].val, 4);
        std::memcpy(out, table[indices.back()].val, 3);
    }
    return colours;
}

cv::Mat3b colourise_origins(const ScalarMap& map) {
    cv::Mat3b colours(map.values.size());
    for (int y = 0; y < colours.rows; ++y) {
        for (int x = 0; x < colours.cols; ++x) colours(y, x) = colour_of(origin_at(map, {x, y}));
    }
    return colours;
}

}  // namespace

cv::Vec3b colour_of(Origin origin) {
    // Cyan and blue are neither among the usual depth colours nor the bad pixels'.
    static const std::array<cv::Vec3b, origin_names.size()> colours{
        {{0, 0, 0}, {90, 90, 90}, {160, 160, 160}, {255, 240, 0}, {255, 110, 40}}};
    return colours.at(static_cast<size_t>(origin));
}

cv::Vec3b ColourScale::colour_at(double position) const {
    return table_of(map)[cv::saturate_cast<uchar>(255 * (inverse || low_is_hot ? 1 - position : position))];
}

double ColourScale::position_of(double value) const {
    if (inverse) return (1 / value - 1 / range.low) / (1 / range.high - 1 / range.low);
    return (value - range.low) / range.span();
}

std::vector<Tick> ticks_of(const ColourScale& scale, double length) {
    const ValueRange& range = scale.range;
    const auto label = [&](double value) {
        return fmt::format("{:.7g}{}{}", value + 0.0, scale.unit.empty() ? "" : " ", scale.unit);
    };
    if (!(range.span() > 0)) return {{0.5, label(range.low)}};

    const double room =
        6.0 + static_cast<double>(scale.unit.size()) + std::max(0.0, std::abs(std::log10(range.span())) - 1.5);
    const double stretch = scale.inverse ? std::min(range.high / range.low, 50.0) : 1;  // of the bar's near end
    const double step = round_step(range.span() / stretch / std::clamp(length / room, 2.0, 8.0));
    std::vector<Tick> ticks;
    for (int i = 0; i < 500; ++i) {
        const double value = (std::ceil(range.low / step - 1e-6) + i) * step;
        if (value > range.high + step * 1e-6) break;
        const double position = std::clamp(scale.position_of(value), 0.0, 1.0);
        if (ticks.empty() || (position - ticks.back().position) * length >= 0.99 * std::min(room, length / 2))
            ticks.push_back({position, label(value)});
    }
    return ticks;
}

cv::Mat1b holes_of(const LayerContent& content) {
    if (content.depth) return content.depth->valid == 0;
    if (!content.map || content.is_origin_map()) return {};
    cv::Mat1b holes(content.size());
    for (int y = 0; y < holes.rows; ++y) {
        const float* row = content.map->values[y];
        std::transform(row, row + holes.cols, holes[y], [](float value) { return std::isnan(value) ? 255 : 0; });
    }
    return holes;
}

ColourScale scale_for(const LayerContent& content, ColourMap depth_colours) {
    if (content.depth) {
        const DepthEncoding& encoding = content.depth->encoding;
        const ValueRange stored = robust_range(content.depth->stored, content.depth->valid, 0.01);
        return {depth_colours,
                {stored.low / encoding.scale, stored.high / encoding.scale},
                !encoding.near_is_large(),
                std::string(unit_of(encoding.kind))};
    }
    if (!content.map) return {};
    const ScalarMap& map = *content.map;
    const ValueRange found = map.range ? *map.range : robust_range(map.values, {});
    const double reach = std::max(std::abs(found.low), std::abs(found.high));
    const double end = reach > 0 ? reach : 1;
    if (map.style == MapStyle::Signed) return {ColourMap::Diverging, {-end, end}, false, map.unit};
    return {map.style == MapStyle::Mask ? ColourMap::Grey : ColourMap::Magma, map.range.value_or(ValueRange{0, end}),
            false, map.unit, map.lower_is_worse};
}

cv::Mat3b colourise(const LayerContent& content, const ColourScale& scale) {
    if (content.depth)
        return colourise(content.depth->stored, content.depth->encoding.scale, content.depth->valid, scale);
    if (content.is_origin_map()) return colourise_origins(*content.map);
    if (content.map) return colourise(content.map->values, 1, {}, scale);
    return content.picture ? *content.picture : cv::Mat3b();
}

cv::Mat3b heat_over_backdrop(const ScalarMap& map, const ColourScale& scale) {
    cv::Mat3b colours = colourise(map.values, 1, {}, scale);
    cv::Mat1b grey;
    cv::cvtColor(*map.backdrop, grey, cv::COLOR_BGR2GRAY);
    const bool is_signed = map.style == MapStyle::Signed;
    for (int y = 0; y < colours.rows; ++y) {
        for (int x = 0; x < colours.cols; ++x) {
            const double position = scale.position_of(map.values(y, x));
            const double heat = is_signed && !std::isnan(position) ? 1 : (scale.low_is_hot ? 1 - position : position);
            const auto opacity = static_cast<float>(heat > 0 ? std::min(1.0, 3 * heat) : 0);
            colours(y, x) = cv::Vec3f(colours(y, x)) * opacity +
                            cv::Vec3f::all(0.55F * static_cast<float>(grey(y, x)) * (1 - opacity));
        }
    }
    return colours;
}

}  // namespace depthlens
