#include "core/video/ffmpeg.h"

#include <dlfcn.h>

#include <vector>

#include "core/base/error.h"

namespace depthlens {
namespace {

constexpr const char* sonames[] = {
    "libavutil.so." AV_STRINGIFY(LIBAVUTIL_VERSION_MAJOR), "libswscale.so." AV_STRINGIFY(LIBSWSCALE_VERSION_MAJOR),
    "libavcodec.so." AV_STRINGIFY(LIBAVCODEC_VERSION_MAJOR), "libavformat.so." AV_STRINGIFY(LIBAVFORMAT_VERSION_MAJOR)};

[[noreturn]] void missing(const std::string& what) {
    throw InputError("video needs FFmpeg's libraries, and " + what + " cannot be loaded; install FFmpeg's " +
                     "libavformat, libavcodec and libswscale");
}

Ffmpeg load() {
    std::vector<void*> libraries;
    for (const char* soname : sonames) {
        libraries.push_back(::dlopen(soname, RTLD_LAZY | RTLD_LOCAL));
        if (!libraries.back()) missing(soname);
    }
    const auto find = [&](const char* name) {
        for (void* library : libraries) {
            if (void* function = ::dlsym(library, name)) return function;
        }
        missing(name);
    };
    Ffmpeg table;
#define DEPTHLENS_LOAD(name) table.name = reinterpret_cast<decltype(table.name)>(find(#name));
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
