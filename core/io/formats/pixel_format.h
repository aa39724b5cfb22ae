#pragma once

#include <string_view>
#include <vector>

#include "core/io/formats/raster_stream.h"

namespace depthlens {

/// The planar arrangements come first.
enum class Sampling { Grey, Yuv420, Yuv422, Yuv444, Nv12, Yuyv, Uyvy, Rgb, Bgr, Rgba, Bgra };

/// How the samples of a frame without a header lie.
struct PixelFormat {
    Sampling sampling = Sampling::Grey;
    int bits = 8;  ///< 32 is floating point
    bool big_endian = false;

    bool operator==(const PixelFormat&) const = default;

    int sample_bytes() const { return (bits + 7) / 8; }
    cv::Size chroma_size(cv::Size size) const;
    uint64_t luma_bytes(cv::Size size) const { return static_cast<uint64_t>(size.area()) * sample_bytes(); }
    uint64_t frame_bytes(cv::Size size) const;
    std::string name() const;
};

const std::vector<PixelFormat>& pixel_formats();

/// From FFmpeg's name, RealSense's, or another usual spelling, in any letter case.
std::optional<PixelFormat> parse_pixel_format(std::string_view name);

/// Reads the frame at `offset`. Depth is its luma; a texture is converted to 8-bit colour. Throws FormatError.
Raster read_raw_frame(const InputFile& file, uint64_t offset, cv::Size size, PixelFormat format, Purpose purpose,
                      bool full_range = false);

}  // namespace depthlens
