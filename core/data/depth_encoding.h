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
    Affine,     ///< depth of unknown scale and shift, as diffusion models give it; near is small
};

/// As flags, JSON and projects spell them, in the order of DepthKind.
inline constexpr std::array<std::string_view, 5> depth_kind_names{"depth", "disparity", "level", "relative", "affine"};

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

/// How a file's bits make a whole number.
enum class BitOrder {
    Plain,
    RotatedByThree,  ///< SUN RGB-D's: 16 bits, turned left
    RedGreenBlue,    ///< CARLA's: 24 bits, the lowest eight in red
};

/// How a file holds the stored numbers, where it does not hold them as they are: stored = gain * number + offset.
/// It is undone on reading and done again on writing, so no method needs to know of it.
struct Packing {
    double gain = 1;
    double offset = 0;
    BitOrder order = BitOrder::Plain;
    int bits = 0;  ///< of the file's integers, where the stored numbers are no longer such

    bool operator==(const Packing&) const = default;
};

/// What the numbers of a depth map mean.
struct DepthEncoding {
    DepthKind kind = DepthKind::Depth;
    double scale = 1;                 ///< stored / scale is in the kind's unit
    int bits = 0;                     ///< of an integer sample; 0 for floating point
    std::optional<double> invalid;    ///< a stored number that marks a missing pixel, besides NaN and infinity
    std::optional<DepthRange> range;  ///< for levels, where known
    Packing packing;                  ///< an affine map's offset makes it proportional to the distance that is assumed

    bool is_integer() const { return bits > 0; }
    bool near_is_large() const { return kind != DepthKind::Depth && kind != DepthKind::Affine; }
    /// Whether the numbers mean nothing until a scale and a shift are fitted.
    bool needs_fit() const { return kind == DepthKind::Relative || kind == DepthKind::Affine; }
    int bits_in_file() const { return packing.bits > 0 ? packing.bits : bits; }

    /// The largest integer sample. Floating-point levels run to 255.
    double full_scale() const { return is_integer() ? static_cast<double>((1LL << bits) - 1) : 255 * scale; }

    bool operator==(const DepthEncoding&) const = default;
};

/// An encoding with the kind's usual mark for a missing pixel: 0 for depth and for integer disparity.
DepthEncoding make_encoding(DepthKind kind, double scale = 1, int bits = 0);

/// What the user has said about a depth file's numbers. What is left unset gets guessed.
struct EncodingOverrides {
    std::optional<DepthKind> kind;
    std::optional<double> scale;
    std::optional<double> invalid;  ///< NaN for "no stored number means missing"
    std::optional<DepthRange> range;
    std::optional<bool> swap_bytes;
    std::optional<bool> flip;       ///< upside down, as some writers leave PFM
    std::optional<bool> along_ray;  ///< distances count from the camera's centre, and not along its axis

    bool operator==(const EncodingOverrides&) const = default;
};

}  // namespace depthlens
