#include "core/io/sources/encoding_guess.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/base/value_range.h"
#include "core/io/formats/raster_stream.h"
#include "core/io/sources/name_roles.h"

namespace depthlens {
namespace {

template <class T>
struct Reasoned {
    T value;
    std::string reason;
};

/// A file's name, with those of the folders just above it.
std::string name_with_folders(const Path& path, int folders) {
    std::error_code ignored;
    Path rest = std::filesystem::absolute(path, ignored).lexically_normal();
    std::string names;
    for (int i = 0; i <= folders; ++i, rest = rest.parent_path()) names += rest.filename().string() + "/";
    return names;
}

/// A Kinect measures disparity in fixed steps, so its distances are evenly spaced in 1/Z, 0.00285 per metre apart.
/// That spacing gives the unit away. Returns stored numbers per metre, or 0 for another kind of map.
double kinect_scale(const cv::Mat1f& stored) {
    std::vector<bool> seen(65536);
    for (int y = 0; y < stored.rows; ++y) {
        for (int x = 0; x < stored.cols; ++x) seen[static_cast<size_t>(std::clamp(stored(y, x), 0.F, 65535.F))] = true;
    }
    std::vector<double> scales;
    for (int value = 1, previous = 0; value < 65535; ++value) {
        if (!seen[value]) continue;
        if (previous > 0 && value - previous > 3) scales.push_back(0.00285 * value * previous / (value - previous));
        previous = value;
    }
    if (scales.size() < 30) return 0;
    std::ranges::sort(scales);
    const bool even = scales[scales.size() * 3 / 4] < 1.6 * scales[scales.size() / 4];
    return even ? scales[scales.size() / 2] : 0;
}

bool is_kinect(double scale) {
    return scale > 700 && scale < 7000;
}

/// Networks' output is stretched to fill the sample's range, which no sensor's is.
bool fills_16_bits(const cv::Mat1f& stored) {
    double lowest = 0, highest = 0;
    cv::minMaxLoc(stored, &lowest, &highest);
    const auto rare = static_cast<int>(stored.total() / 1000) + 1;
    return lowest == 0 && highest >= 65534 && cv::countNonZero(stored >= 65534) <= rare &&
           cv::countNonZero((stored > 60000) & (stored < 65534)) > 0 && cv::countNonZero(stored > 32768) > 3 * rare;
}

Reasoned<DepthKind> guess_kind(const Path& path, const cv::Mat1f& stored, int bits) {
    const std::string name = name_with_folders(path, 0);
    const std::string folder = name_with_folders(path, 1);
    if (has_word(name, {"disp", "disparity"}) ||
        (!has_word(name, {"depth"}) && has_word(folder, {"disp", "disparity", "disparities"}))) {
        return {DepthKind::Disparity, "the name says disparity"};
    }
    if (has_word(name, {"relative", "inverse", "midas", "dpt"}) && extension_of(path) != ".dpt") {
        return {DepthKind::Relative, "the name suggests a network's output"};
    }
    if (bits > 0 && bits <= 8) return {DepthKind::Level, "8 bits are too few for distances"};
    if (bits > 0 && (extension_of(path) == ".yuv" || extension_of(path) == ".y4m"))
        return {DepthKind::Level, "YUV is the format of MPEG's test material"};
    if (bits == 16 && fills_16_bits(stored))
        return {DepthKind::Relative, "the numbers are stretched over all 16 bits, as a network's output is"};
    if (bits > 0) return {DepthKind::Depth, fmt::format("sensors write {}-bit integers", bits)};
    if (robust_range(stored, {}).low < 0) return {DepthKind::Relative, "it holds negative numbers"};
    const bool is_array = extension_of(path) == ".npy" || extension_of(path) == ".npz";
    if (is_array && !has_word(name, {"m", "mm", "metres", "meters", "metric"}) &&
        cv::countNonZero(~(stored > 0)) * 200 < stored.size().area()) {
        return {DepthKind::Relative,
                "an array without holes is usually a network's output; if it holds distances, set the kind"};
    }
    if (extension_of(path) == ".pfm" && !has_word(folder, {"depth", "depths"}))
        return {DepthKind::Disparity, "PFM is the stereo benchmarks' format"};
    return {DepthKind::Depth, "it holds floating-point numbers"};
}

Reasoned<double> guess_scale(const Path& path, const cv::Mat1f& stored, int bits, DepthKind kind) {
    if (kind == DepthKind::Disparity && bits == 16) return {256, "16-bit disparity follows KITTI"};
    if (kind != DepthKind::Depth) return {1, ""};
    if (extension_of(path) == ".dpt") return {1, "Sintel's unit"};
    if (bits == 0) {
        const bool large = robust_range(stored, (stored > 0) & (stored < 9e8), 0.25).low > 200;
        return large ? Reasoned<double>{1000, "numbers this large are probably millimetres"}
                     : Reasoned<double>{1, "metres are usual"};
    }
    const std::string name = name_with_folders(path, 3);
    if (has_word(name, {"kitti"})) return {256, "the path names KITTI"};
    if (const double scale = kinect_scale(stored); is_kinect(scale)) {
        return scale > 2500 ? Reasoned<double>{5000, "its steps are a Kinect's in TUM's unit"}
                            : Reasoned<double>{1000, "its steps are a Kinect's in millimetres"};
    }
    if (has_word(name, {"tum", "freiburg"})) return {5000, "the path names the TUM data set"};
    if (to_lower(path.string()).find("d405") != std::string::npos) return {10000, "the path names the D405"};
    if (has_raw_extension(path))
        return {1000, "the unit is not saved: it is 1 mm on most RealSense cameras, and 0.1 mm on the D405"};
    return {1000, "most of them in millimetres"};
}

}  // namespace

EncodingGuess guess_encoding(const Path& path, const cv::Mat1f& stored, int bits, const EncodingOverrides& overrides,
                             const KnownEncoding& known) {
    if (overrides.scale && !(*overrides.scale >= 1e-9 && *overrides.scale <= 1e9)) {
        throw InputError(fmt::format("--depth-scale is {}, but must be a positive number up to 1e9", *overrides.scale));
    }
    if (const auto& range = overrides.range;
        range && !(range->z_near * range->z_far > 0 && std::abs(range->z_near) < std::abs(range->z_far))) {
        throw InputError(fmt::format("--near {} and --far {} must have one sign, with near the closer to 0",
                                     range->z_near, range->z_far));
    }
    Reasoned<DepthKind> kind =
        overrides.kind ? Reasoned<DepthKind>{*overrides.kind, "the kind was given"} : guess_kind(path, stored, bits);
    // A stereo calibration says nothing against a file that calls itself depth, nor near and far against metres.
    const bool name_contradicts = known.kind == DepthKind::Disparity &&
                                  has_word(name_with_folders(path, 0), {"depth"}) && (bits == 0 || bits > 8);
    if (!overrides.kind && known.kind && !name_contradicts && (bits > 0 || known.kind != DepthKind::Level))
        kind = {*known.kind, known.reason};
    if (!overrides.kind && overrides.range) kind = {DepthKind::Level, "near and far were given"};

    const bool known_applies = known.kind.value_or(kind.value) == kind.value;
    const bool use_known_scale = known_applies && known.scale && bits > 0 && (known.bits != 8 || bits <= 8) &&
                                 !(known.is_convention && is_kinect(kinect_scale(stored)));
    const auto scale = overrides.scale   ? Reasoned<double>{*overrides.scale, "the scale was given"}
                       : use_known_scale ? Reasoned<double>{*known.scale, known.reason}
                                         : guess_scale(path, stored, bits, kind.value);

    EncodingGuess guess{make_encoding(kind.value, scale.value, bits), kind.reason};
    if (!scale.reason.empty() && scale.reason != kind.reason) guess.reason += "; " + scale.reason;
    if (overrides.kind && overrides.scale) guess.reason = "as given";
    if (known_applies && known.invalid) guess.encoding.invalid = known.invalid;
    if (overrides.invalid) guess.encoding.invalid = std::isnan(*overrides.invalid) ? std::nullopt : overrides.invalid;
    if (kind.value == DepthKind::Level) {
        guess.encoding.range = overrides.range ? overrides.range : known.range;
        if (bits > 8 && known.bits > 8 && known.bits < bits && cv::norm(stored, cv::NORM_INF) < (1 << *known.bits))
            guess.encoding.bits = *known.bits;
    }
    return guess;
}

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

std::string describe(const DepthEncoding& encoding) {
    std::string text =
        encoding.kind == DepthKind::Relative ? "relative inverse depth" : std::string(name_of(encoding.kind));
    if (const std::string_view unit = unit_of(encoding.kind); !unit.empty()) {
        text +=
            encoding.scale == 1 ? fmt::format(" in {}", unit) : fmt::format(", {:.6g} = 1 {}", encoding.scale, unit);
    }
    if (encoding.kind == DepthKind::Level) text += fmt::format("s, {:.6g} is nearest", encoding.full_scale());
    if (encoding.range) text += fmt::format(", Z from {:.6g} to {:.6g}", encoding.range->z_near, encoding.range->z_far);
    if (encoding.invalid) text += fmt::format(", {:.6g} is missing", *encoding.invalid);
    return text;
}

}  // namespace depthlens
