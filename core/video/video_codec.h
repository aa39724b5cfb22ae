#pragma once

#include <opencv2/core.hpp>

#include <span>
#include <vector>

#include "core/base/context.h"

namespace depthlens {

enum class VideoStandard { Hevc, H264 };

struct VideoSettings {
    VideoStandard standard = VideoStandard::Hevc;
    int qp = 32;  ///< of every picture, on the scale of 8-bit video
    double frames_per_second = 30;
};

/// A stream's access units in the order of decoding. Joined, they are a raw stream that any player reads.
using CodedVideo = std::vector<std::vector<uchar>>;

size_t bytes_of(const CodedVideo& video);

/// Codes one closed group of pictures with x265 or x264, in full range and without psychovisual tuning: the first by
/// itself, the rest by prediction. They have one size and type: 8-bit colour (coded as 4:2:0), 8-bit grey, or CV_16U
/// with 10 bits. Throws InputError if FFmpeg or the encoder is missing.
CodedVideo encode_video(std::span<const cv::Mat> pictures, const VideoSettings& settings, const Context& context = {});

struct DecodedPicture {
    cv::Mat samples;
    size_t bytes = 0;  ///< of its access unit
};

/// The pictures in the order of display. `size` and `type` are those that were coded.
/// Throws FormatError if the stream is damaged or holds anything else.
std::vector<DecodedPicture> decode_video(const CodedVideo& video, VideoStandard standard, cv::Size size, int type,
                                         const Context& context = {});

}  // namespace depthlens
