#pragma once

#include <opencv2/core.hpp>

#include <cstdint>
#include <span>
#include <stdexcept>

namespace depthlens {

using Bytes = std::span<const uchar>;

/// A picture as its file holds it: no gamma, profile, range expansion or rotation has been applied.
struct Raster {
    cv::Mat samples;      ///< one channel, or blue, green, red; CV_8U, CV_16U or CV_32F
    int bits = 8;         ///< of an integer sample; 0 for floating point
    double white = 0;     ///< the sample that stands for white, if not the largest that `bits` can hold
    int orientation = 1;  ///< EXIF's: how to turn it for display
    bool lossy = false;   ///< so a grey picture's channels may differ a little
};

/// A reader's complaint about its bytes. Whoever knows the file's name turns it into an InputError.
class FormatError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

inline constexpr uint64_t max_frames = 10'000'000;
inline constexpr int max_side = 32768;
inline constexpr int64_t max_pixels = int64_t{1} << 28;

/// Throws FormatError unless a header's size is within the limits. Call it before allocating.
cv::Size checked_size(int64_t width, int64_t height);

/// Throws FormatError if a file holds fewer bytes than its header promises.
void require_bytes(uint64_t needed, uint64_t present);

/// Reverses the bytes of each sample, in place.
void swap_bytes(cv::Mat& samples);

/// Depth is taken from the luma, untouched; a texture is converted to colour.
enum class Purpose { Texture, Depth };

/// Where a file does not say, video larger than standard definition is taken as BT.709 and the rest as BT.601.
inline bool is_high_definition(cv::Size size) {
    return size.width >= 1280 || size.height > 576;
}

}  // namespace depthlens
