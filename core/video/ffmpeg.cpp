#include "core/video/ffmpeg.h"

#include "core/base/shared_library.h"

namespace depthlens {
namespace {

Ffmpeg load() {
    const SharedLibrary library("video", {"libavutil.so." AV_STRINGIFY(LIBAVUTIL_VERSION_MAJOR),
                                          "libswscale.so." AV_STRINGIFY(LIBSWSCALE_VERSION_MAJOR),
                                          "libavcodec.so." AV_STRINGIFY(LIBAVCODEC_VERSION_MAJOR),
                                          "libavformat.so." AV_STRINGIFY(LIBAVFORMAT_VERSION_MAJOR)});
    Ffmpeg table;
#define DEPTHLENS_LOAD(name) table.name = reinterpret_cast<decltype(table.name)>(library.address_of(#name));
    DEPTHLENS_FFMPEG_FUNCTIONS(DEPTHLENS_LOAD)
#undef DEPTHLENS_LOAD
    table.av_log_set_level(AV_LOG_QUIET);
    return table;
}

}  // namespace

const Ffmpeg& ffmpeg() {
    static const Ffmpeg table = load();
    return table;
}

std::string ffmpeg_message(int code) {
    char text[AV_ERROR_MAX_STRING_SIZE] = {};
    ffmpeg().av_strerror(code, text, sizeof text);
    return text;
}

void FfmpegDeleter::operator()(AVFormatContext* format) const {
    if (format->iformat) {
        ffmpeg().avformat_close_input(&format);
    } else {
        ffmpeg().avformat_free_context(format);
    }
}

void FfmpegDeleter::operator()(AVIOContext* io) const {
    ffmpeg().av_free(io->buffer);
    ffmpeg().avio_context_free(&io);
}

FfmpegPtr<AVIOContext> make_ffmpeg_io(void* self, int (*read)(void*, uint8_t*, int), int (*write)(void*, uint8_t*, int),
                                      int64_t (*seek)(void*, int64_t, int)) {
    constexpr int buffer_bytes = 1 << 16;
    auto* buffer = static_cast<uint8_t*>(ffmpeg().av_malloc(buffer_bytes));
    if (!buffer) throw std::bad_alloc();
    return owned(ffmpeg().avio_alloc_context(buffer, buffer_bytes, write != nullptr, self, read, write, seek));
}

FfmpegPtr<AVFrame> make_ffmpeg_frame(int width, int height, AVPixelFormat format) {
    auto frame = owned(ffmpeg().av_frame_alloc());
    frame->width = width;
    frame->height = height;
    frame->format = format;
    if (ffmpeg().av_frame_get_buffer(frame.get(), 0) < 0) throw std::bad_alloc();
    return frame;
}

}  // namespace depthlens
