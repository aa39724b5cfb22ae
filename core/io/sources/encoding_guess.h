#pragma once

#include <string>

#include "core/base/files.h"
#include "core/data/depth_map.h"

namespace depthlens {

/// What the user has said about a depth file's numbers. What is left unset gets guessed.
struct EncodingOverrides {
    std::optional<DepthKind> kind;
    std::optional<double> scale;
    std::optional<double> invalid;  ///< NaN for "no stored number means missing"
    std::optional<DepthRange> range;
    std::optional<bool> swap_bytes;
    bool flip = false;  ///< upside down, as some writers leave PFM

    bool operator==(const EncodingOverrides&) const = default;
};

/// What another file, such as the camera's, says about them.
struct KnownEncoding {
    std::optional<DepthKind> kind;
    std::optional<double> scale;
    std::optional<double> invalid;
    std::optional<DepthRange> range;
    std::optional<int> bits;
    std::string reason;          ///< a clause
    bool is_convention = false;  ///< the scale is only usual, and gives way to what the numbers show
};

struct EncodingGuess {
    DepthEncoding encoding;
    std::string reason;  ///< a clause, such as "the name says disparity"
};

/// Works out what a file's numbers mean from its name, its sample type and the numbers themselves.
/// `bits` is 0 for floating point. Throws InputError for overrides that make no sense.
EncodingGuess guess_encoding(const Path& path, const cv::Mat1f& stored, int bits, const EncodingOverrides& overrides,
                             const KnownEncoding& known = {});

/// Whether 16-bit samples are noise as they stand, and a smooth picture with their bytes swapped.
bool looks_byte_swapped(const cv::Mat1w& samples);

/// Whether the numbers are a Kinect's 11-bit disparity codes, as in NYU's raw dumps: under 1100, or 2047 for missing.
bool looks_like_kinect_codes(const cv::Mat1f& stored);

/// Those codes as whole millimetres, by NYU's calibration; 0 where missing.
cv::Mat1f millimetres_from_kinect_codes(const cv::Mat1f& codes);

/// Such as "depth, 5000 = 1 m, 0 is missing".
std::string describe(const DepthEncoding& encoding);

}  // namespace depthlens
