#pragma once

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/pixdesc.h>
#include <libswscale/swscale.h>
}

#include <memory>
#include <new>
#include <string>

namespace depthlens {

/// Every function of FFmpeg's that the program calls. To use another, add it here.
// clang-format off
#define DEPTHLENS_FFMPEG_FUNCTIONS(X) \
    X(av_dict_free) X(av_dict_set) X(av_frame_alloc) X(av_frame_free) X(av_frame_get_buffer) X(av_free) \
    X(av_log_set_level) X(av_malloc) X(av_d2q) X(av_pix_fmt_desc_get) X(av_read_image_line2) X(av_strerror) \
    X(av_new_packet) X(av_packet_alloc) X(av_packet_free) X(av_packet_rescale_ts) X(av_packet_unref) \
    X(avcodec_alloc_context3) X(avcodec_find_decoder) X(avcodec_find_encoder) X(avcodec_flush_buffers) \
    X(avcodec_free_context) X(avcodec_get_name) X(avcodec_open2) X(avcodec_parameters_from_context) \
    X(avcodec_parameters_to_context) X(avcodec_receive_frame) X(avcodec_receive_packet) X(avcodec_send_frame) \
    X(avcodec_send_packet) X(avcodec_find_encoder_by_name) \
    X(av_find_best_stream) X(av_guess_frame_rate) X(av_interleaved_write_frame) X(av_read_frame) X(av_seek_frame) \
    X(av_write_trailer) X(avformat_alloc_context) X(avformat_alloc_output_context2) X(avformat_close_input) \
    X(avformat_find_stream_info) X(avformat_free_context) X(avformat_new_stream) X(avformat_open_input) \
    X(avformat_write_header) X(avio_alloc_context) X(avio_context_free) \
    X(sws_freeContext) X(sws_getCoefficients) X(sws_getContext) X(sws_scale) X(sws_setColorspaceDetails)
// clang-format on

struct Ffmpeg {
#define DEPTHLENS_DECLARE(name) decltype(&::name) name = nullptr;  // NOLINT(bugprone-macro-parentheses)
    DEPTHLENS_FFMPEG_FUNCTIONS(DEPTHLENS_DECLARE)
#undef DEPTHLENS_DECLARE
};

/// Loads the libraries on first use: linked, they would add a tenth of a second to every start.
/// Throws InputError if they are missing.
const Ffmpeg& ffmpeg();

/// An error code in words.
std::string ffmpeg_message(int code);

struct FfmpegDeleter {
    void operator()(AVCodecContext* codec) const { ffmpeg().avcodec_free_context(&codec); }
    void operator()(AVFormatContext* format) const;
    void operator()(AVFrame* frame) const { ffmpeg().av_frame_free(&frame); }
    void operator()(AVIOContext* io) const;
    void operator()(AVPacket* packet) const { ffmpeg().av_packet_free(&packet); }
    void operator()(SwsContext* scaler) const { ffmpeg().sws_freeContext(scaler); }
};

template <class T>
using FfmpegPtr = std::unique_ptr<T, FfmpegDeleter>;

/// Takes charge of what FFmpeg has just allocated.
template <class T>
FfmpegPtr<T> owned(T* object) {
    if (!object) throw std::bad_alloc();
    return FfmpegPtr<T>(object);
}

/// FFmpeg's access to a file through our own callbacks. Give one of `read` and `write`.
FfmpegPtr<AVIOContext> make_ffmpeg_io(void* self, int (*read)(void*, uint8_t*, int), int (*write)(void*, uint8_t*, int),
                                      int64_t (*seek)(void*, int64_t, int));

/// An empty frame with its planes allocated.
FfmpegPtr<AVFrame> make_ffmpeg_frame(int width, int height, AVPixelFormat format);

}  // namespace depthlens
