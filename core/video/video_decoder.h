#pragma once

#include <optional>

#include "core/base/files.h"
#include "core/data/raster.h"
#include "core/video/ffmpeg.h"

namespace depthlens {

/// A video file's main picture stream, read forwards. Throws FormatError.
class VideoDecoder {
public:
    explicit VideoDecoder(const Path& path);

    const AVStream& stream() const { return *stream_; }
    std::optional<double> frames_per_second() const;

    /// The stream's rotation and mirroring for display, as EXIF numbers them.
    int orientation() const;

    /// Null at the end. Valid until the next call.
    const AVPacket* next_packet();

    /// In the order of display; null at the end. Frames that cannot be decoded are left out.
    const AVFrame* next_frame();

    /// To the key frame at or before `time`. False if the file does not allow it.
    bool seek(int64_t time);

private:
    static int read_bytes(void* self, uint8_t* out, int count);
    static int64_t seek_bytes(void* self, int64_t offset, int whence);
    void open_codec();

    const Ffmpeg& av_ = ffmpeg();
    InputFile file_;
    uint64_t position_ = 0;
    FfmpegPtr<AVIOContext> io_;
    FfmpegPtr<AVFormatContext> format_;
    AVStream* stream_ = nullptr;
    FfmpegPtr<AVCodecContext> codec_;
    FfmpegPtr<AVPacket> packet_ = owned(av_.av_packet_alloc());
    FfmpegPtr<AVFrame> frame_ = owned(av_.av_frame_alloc());
};

/// Depth is the luma, or the channels of an RGB video, untouched. A texture is 8-bit colour unless it is stored as RGB
/// or grey.
Raster to_raster(const AVFrame& frame, Purpose purpose);

}  // namespace depthlens
