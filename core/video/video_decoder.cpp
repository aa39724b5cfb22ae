#include "core/video/video_decoder.h"

#include <fmt/format.h>

#include <array>
#include <cstring>

namespace depthlens {
namespace {

[[noreturn]] void damaged(int code) {
    throw FormatError("the video is damaged, truncated or of an unknown kind (" + ffmpeg_message(code) +
                      "); copy or export it again");
}

cv::Mat read_component(const AVFrame& frame, const AVPixFmtDescriptor& layout, int component) {
    const uint8_t* planes[] = {frame.data[0], frame.data[1], frame.data[2], frame.data[3]};
    const AVComponentDescriptor& place = layout.comp[component];
    const int type = place.depth > 8 ? CV_16U : CV_8U;
    const bool plain = place.step == CV_ELEM_SIZE(type) && place.shift == 0 && !(layout.flags & AV_PIX_FMT_FLAG_BE);
    if (plain && frame.linesize[place.plane] > 0)
        return cv::Mat(frame.height, frame.width, type, frame.data[place.plane], frame.linesize[place.plane]).clone();
    cv::Mat samples(frame.height, frame.width, CV_16U);
    for (int y = 0; y < frame.height; ++y)
        ffmpeg().av_read_image_line2(samples.ptr(y), planes, frame.linesize, &layout, 0, y, component, frame.width, 0,
                                     2);
    samples.convertTo(samples, type);
    return samples;
}

/// Whether a YUV frame shows colours. Depth has flat chroma: grey, or one filler in both planes, as 0 often is.
bool has_colours(const AVFrame& frame, const AVPixFmtDescriptor& layout) {
    constexpr int most_rows = 64;
    constexpr double faint = 2;  // of 256 levels; a codec's noise stays below it
    const uint8_t* planes[] = {frame.data[0], frame.data[1], frame.data[2], frame.data[3]};
    const int width = AV_CEIL_RSHIFT(frame.width, layout.log2_chroma_w);
    const int height = AV_CEIL_RSHIFT(frame.height, layout.log2_chroma_h), rows = std::min(height, most_rows);
    cv::Mat1w chroma(2 * rows, width);
    for (int row = 0; row < chroma.rows; ++row) {
        ffmpeg().av_read_image_line2(chroma[row], planes, frame.linesize, &layout, 0, row / 2 * height / rows,
                                     1 + row % 2, width, 0, 2);
    }
    const double level = std::ldexp(1.0, layout.comp[1].depth - 8);
    const auto strays_from = [&](double flat) {
        cv::Mat distance;
        cv::absdiff(chroma, flat, distance);
        return cv::mean(distance)[0] > faint * level;
    };
    return strays_from(128 * level) && strays_from(cv::mean(chroma)[0]);
}

cv::Mat to_colour(const AVFrame& frame) {
    const Ffmpeg& av = ffmpeg();
    const FfmpegPtr<SwsContext> scaler(av.sws_getContext(
        frame.width, frame.height, static_cast<AVPixelFormat>(frame.format), frame.width, frame.height,
        AV_PIX_FMT_BGR24, SWS_BILINEAR | SWS_ACCURATE_RND | SWS_FULL_CHR_H_INT, nullptr, nullptr, nullptr));
    if (!scaler) throw FormatError("the video's pixel format is not supported; convert it to yuv420p");
    const int usual = is_high_definition({frame.width, frame.height}) ? SWS_CS_ITU709 : SWS_CS_ITU601;
    const int* matrix = av.sws_getCoefficients(frame.colorspace == AVCOL_SPC_UNSPECIFIED ? usual : frame.colorspace);
    constexpr int unchanged = 1 << 16;
    av.sws_setColorspaceDetails(scaler.get(), matrix, frame.color_range == AVCOL_RANGE_JPEG, matrix, 1, 0, unchanged,
                                unchanged);
    // The scaler writes past the end of a row, so it needs a padded frame.
    const auto colour = make_ffmpeg_frame(frame.width, frame.height, AV_PIX_FMT_BGR24);
    av.sws_scale(scaler.get(), frame.data, frame.linesize, 0, frame.height, colour->data, colour->linesize);
    return cv::Mat(frame.height, frame.width, CV_8UC3, colour->data[0], colour->linesize[0]).clone();
}

}  // namespace

VideoDecoder::VideoDecoder(const Path& path) : file_(path), io_(make_ffmpeg_io(this, read_bytes, nullptr, seek_bytes)) {
    AVFormatContext* format = owned(av_.avformat_alloc_context()).release();
    format->pb = io_.get();
    // With no protocol allowed, a playlist in disguise cannot open other files or addresses.
    AVDictionary* options = nullptr;
    av_.av_dict_set(&options, "protocol_whitelist", "none", 0);
    int result = av_.avformat_open_input(&format, ("video" + extension_of(path)).c_str(), nullptr, &options);
    av_.av_dict_free(&options);
    if (result < 0) damaged(result);
    format_.reset(format);

    // Finding the streams' details decodes a little, so the size limit goes with it.
    std::vector<AVDictionary*> limits(format->nb_streams);
    for (AVDictionary*& limit : limits) av_.av_dict_set(&limit, "max_pixels", std::to_string(max_pixels).c_str(), 0);
    result = av_.avformat_find_stream_info(format, limits.empty() ? nullptr : limits.data());
    for (AVDictionary*& limit : limits) av_.av_dict_free(&limit);
    if (result < 0) damaged(result);

    const int index = av_.av_find_best_stream(format, AVMEDIA_TYPE_VIDEO, -1, -1, nullptr, 0);
    if (index < 0) throw FormatError("the file holds no video");
    stream_ = format->streams[index];
    for (AVStream* other : std::span(format->streams, format->nb_streams)) {
        if (other != stream_) other->discard = AVDISCARD_ALL;
    }
    if (stream_->codecpar->width == 0) damaged(AVERROR_INVALIDDATA);
    checked_size(stream_->codecpar->width, stream_->codecpar->height);
    open_codec();
}

void VideoDecoder::open_codec() {
    const AVCodecID id = stream_->codecpar->codec_id;
    const AVCodec* decoder = av_.avcodec_find_decoder(id);
    if (!decoder) throw FormatError(fmt::format("FFmpeg has no decoder for its codec, {}", av_.avcodec_get_name(id)));
    codec_ = owned(av_.avcodec_alloc_context3(decoder));
    if (av_.avcodec_parameters_to_context(codec_.get(), stream_->codecpar) < 0) throw std::bad_alloc();
    codec_->max_pixels = max_pixels;
    codec_->thread_count = std::clamp(cv::getNumThreads(), 1, 4);
    // FFV1 is divided into slices, which spares a seek the delay of frame threads.
    if (id == AV_CODEC_ID_FFV1) codec_->thread_type = FF_THREAD_SLICE;
    if (const int result = av_.avcodec_open2(codec_.get(), decoder, nullptr); result < 0) damaged(result);
}

int VideoDecoder::read_bytes(void* self, uint8_t* out, int count) {
    auto& decoder = *static_cast<VideoDecoder*>(self);
    const size_t got = decoder.file_.read(decoder.position_, {out, static_cast<size_t>(count)});
    decoder.position_ += got;
    return got > 0 ? static_cast<int>(got) : AVERROR_EOF;
}

int64_t VideoDecoder::seek_bytes(void* self, int64_t offset, int whence) {
    auto& decoder = *static_cast<VideoDecoder*>(self);
    if (whence == AVSEEK_SIZE) return static_cast<int64_t>(decoder.file_.size());
    if (whence != SEEK_SET || offset < 0) return AVERROR(EINVAL);
    decoder.position_ = offset;
    return offset;
}

std::optional<double> VideoDecoder::frames_per_second() const {
    const AVRational rate = av_.av_guess_frame_rate(format_.get(), stream_, nullptr);
    return rate.num > 0 && rate.den > 0 ? std::optional(av_q2d(rate)) : std::nullopt;
}

int VideoDecoder::orientation() const {
    for (const AVPacketSideData& side : std::span(stream_->side_data, stream_->nb_side_data)) {
        std::array<int32_t, 9> matrix{};
        if (side.type != AV_PKT_DATA_DISPLAYMATRIX || side.size < sizeof matrix) continue;
        std::memcpy(matrix.data(), side.data, sizeof matrix);
        // The pixel (x, y) is shown at (a x + c y, b x + d y). Other angles go to the nearest quarter turn.
        const double a = matrix[0], b = matrix[1], c = matrix[3], d = matrix[4];
        if (std::abs(a * d) >= std::abs(b * c)) return a < 0 ? (d < 0 ? 3 : 2) : (d < 0 ? 4 : 1);
        return b < 0 ? (c < 0 ? 7 : 8) : (c < 0 ? 6 : 5);
    }
    return 1;
}

const AVPacket* VideoDecoder::next_packet() {
    do {
        av_.av_packet_unref(packet_.get());
        if (av_.av_read_frame(format_.get(), packet_.get()) < 0) return nullptr;
    } while (packet_->stream_index != stream_->index || packet_->size == 0);
    return packet_.get();
}

const AVFrame* VideoDecoder::next_frame() {
    // At the end, each frame still in the decoder may fail in its turn.
    for (int attempts_at_end = 0; attempts_at_end < 64;) {
        const int result = av_.avcodec_receive_frame(codec_.get(), frame_.get());
        if (result == 0) return frame_.get();
        if (result == AVERROR_EOF) break;
        const AVPacket* packet = next_packet();
        av_.avcodec_send_packet(codec_.get(), packet);
        if (!packet) ++attempts_at_end;
    }
    return nullptr;
}

bool VideoDecoder::seek(int64_t time) {
    av_.avcodec_flush_buffers(codec_.get());
    return av_.av_seek_frame(format_.get(), stream_->index, time, AVSEEK_FLAG_BACKWARD) >= 0;
}

Raster to_raster(const AVFrame& frame, Purpose purpose) {
    checked_size(frame.width, frame.height);
    const AVPixFmtDescriptor* layout = ffmpeg().av_pix_fmt_desc_get(static_cast<AVPixelFormat>(frame.format));
    if (!layout) damaged(AVERROR_INVALIDDATA);
    const int bits = layout->comp[0].depth;
    const bool indirect = layout->flags & (AV_PIX_FMT_FLAG_PAL | AV_PIX_FMT_FLAG_BAYER | AV_PIX_FMT_FLAG_FLOAT);
    const bool rgb = layout->flags & AV_PIX_FMT_FLAG_RGB;
    if (purpose == Purpose::Depth && bits > 16)
        throw FormatError("depth in a floating-point video is not supported; export its frames as EXR");
    if (indirect || bits < 8 || bits > 16 || (!rgb && purpose == Purpose::Texture && layout->nb_components > 2))
        return {.samples = to_colour(frame), .lossy = true};
    // Its luma would pass for depth. As a colour picture, it is known for a colour map's rendering.
    if (!rgb && layout->nb_components > 2 && has_colours(frame, *layout)) return {.samples = to_colour(frame)};
    Raster raster{.samples = read_component(frame, *layout, 0), .bits = bits};
    if (rgb) {
        const cv::Mat planes[] = {read_component(frame, *layout, 2), read_component(frame, *layout, 1), raster.samples};
        cv::merge(planes, 3, raster.samples);
    }
    return raster;
}

}  // namespace depthlens
