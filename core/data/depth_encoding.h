#pragma once

#include <array>
#include <optional>
#include <string_view>

namespace depthlens {

/// What stored / scale is.
enum class DepthKind {
    Depth,      ///< metres along the optical axis; near is small
    Disparity,  ///< pixels; near is large
    Level,      ///< MPEG level, linear in 1/Z between far and near; near is large
    Relative,   ///< inverse depth of unknown scale and shift; near is large
};

/// As flags, JSON and projects spell them, in the order of DepthKind.
inline constexpr std::array<std::string_view, 4> depth_kind_names{"depth", "disparity", "level", "relative"};

std::string_view name_of(DepthKind kind);
std::optional<DepthKind> depth_kind_named(std::string_view name);

/// "m", "px", or nothing for the kinds that have no unit.
std::string_view unit_of(DepthKind kind);

/// The distances that the highest level and level 0 stand for.
struct DepthRange {
    double z_near = 0;
    double z_far = 0;

    bool operator==(const DepthRange&) const = default;
};

/// What the numbers of a depth map mean.
struct DepthEncoding {
    DepthKind kind = DepthKind::Depth;
    double scale = 1;                 ///< stored / scale is in the kind's unit
    int bits = 0;                     ///< of an integer sample; 0 for floating point
    std::optional<double> invalid;    ///< a stored number that marks a missing pixel, besides NaN and infinity
    std::optional<DepthRange> range;  ///< for levels, where known

    bool is_integer() const { return bits > 0; }
    bool near_is_large() const { return kind != DepthKind::Depth; }

    /// The largest integer sample. Floating-point levels run to 255.
    double full_scale() const { return is_integer() ? static_cast<double>((1LL << bits) - 1) : 255 * scale; }

    bool operator==(const DepthEncoding&) const = default;
};

/// An encoding with the kind's usual mark for a missing pixel: 0 for depth and for integer disparity.
DepthEncoding make_encoding(DepthKind kind, double scale = 1, int bits = 0);

}  // namespace depthlens
