#include "core/video/video_writer.h"

#include <fmt/format.h>

#include <exception>

#include "core/base/error.h"
#include "core/video/ffmpeg.h"

namespace depthlens {

class VideoWriter::Encoder {
public:
    Encoder(const Path& path, AtomicFile& file, double rate, const cv::Mat& first)
        : path_(path), file_(file), size_(first.size()), type_(first.type()) {
        const bool mp4 = extension_of(path) == ".mp4";
        if (first.empty() || (!is_colour() && type_ != CV_8U && type_ != CV_16U))
            throw InputError(
                path, "a video holds 8-bit colour, or one channel of 8 or 16 bits; write numbered files instead");
        if (!is_colour() && mp4) throw InputError(path, "depth is written as lossless FFV1; end the name in .mkv");

        AVFormatContext* format = nullptr;
        check(av_.avformat_alloc_output_context2(&format, nullptr, mp4 ? "mp4" : "matroska", nullptr));
        format_.reset(format);
        format->pb = io_.get();
        format->flags |= AVFMT_FLAG_BITEXACT;
        open_codec(av_.av_d2q(rate, 100'000));
        stream_ = av_.avformat_new_stream(format, nullptr);
        if (!stream_) throw std::bad_alloc();
        stream_->time_base = codec_->time_base;
        stream_->avg_frame_rate = codec_->framerate;
        check(av_.avcodec_parameters_from_context(stream_->codecpar, codec_.get()));
        check(av_.avformat_write_header(format, nullptr));
    }

    void add(const cv::Mat& picture) {
        if (picture.size() != size_ || picture.type() != type_) {
            throw InputError(path_, fmt::format("frame {} differs in size or type from the first, which is {}x{}; "
                                                "write numbered files instead",
                                                count_, size_.width, size_.height));
        }
        const auto frame = make_ffmpeg_frame(codec_->width, codec_->height, codec_->pix_fmt);
        if (is_colour()) {
            const auto padded = make_ffmpeg_frame(codec_->width, codec_->height, AV_PIX_FMT_BGR24);
            copy_into(*padded, picture);
            av_.sws_scale(scaler_.get(), padded->data, padded->linesize, 0, padded->height, frame->data,
                          frame->linesize);
        } else {
            copy_into(*frame, picture);
        }
        frame->pts = count_++;
        encode(frame.get());
    }

    void finish() {
        encode(nullptr);
        check(av_.av_write_trailer(format_.get()));
    }

private:
    bool is_colour() const { return type_ == CV_8UC3; }

    static void copy_into(AVFrame& frame, const cv::Mat& picture) {
        cv::Mat target(frame.height, frame.width, picture.type(), frame.data[0], frame.linesize[0]);
        cv::copyMakeBorder(picture, target, 0, target.rows - picture.rows, 0, target.cols - picture.cols,
                           cv::BORDER_REPLICATE | cv::BORDER_ISOLATED);
    }

    void open_codec(AVRational rate) {
        const AVCodec* encoder = av_.avcodec_find_encoder(is_colour() ? AV_CODEC_ID_H264 : AV_CODEC_ID_FFV1);
        if (!encoder) throw InputError(path_, "the installed FFmpeg lacks the encoder; write numbered files instead");
        codec_ = owned(av_.avcodec_alloc_context3(encoder));
        codec_->width = size_.width;
        codec_->height = size_.height;
        codec_->framerate = rate;
        codec_->time_base = av_inv_q(rate);
        codec_->flags |= AV_CODEC_FLAG_GLOBAL_HEADER;
        codec_->thread_count = 4;  // fixed, since x264's output depends on it
        AVDictionary* options = nullptr;
        if (is_colour()) {
            set_up_colour();
            av_.av_dict_set(&options, "crf", "18", 0);
            av_.av_dict_set(&options, "preset", "veryfast", 0);
        } else {
            codec_->pix_fmt = type_ == CV_8U ? AV_PIX_FMT_GRAY8 : AV_PIX_FMT_GRAY16;
            codec_->gop_size = 1;
            // Version 3 has slices and checksums, but needs room for them.
            codec_->level = std::min(size_.width, size_.height) >= 16 ? 3 : 1;
        }
        const int result = av_.avcodec_open2(codec_.get(), encoder, &options);
        av_.av_dict_free(&options);
        check(result);
    }

    void set_up_colour() {
        const int width = codec_->width += size_.width % 2;
        const int height = codec_->height += size_.height % 2;
        codec_->pix_fmt = AV_PIX_FMT_YUV420P;
        codec_->gop_size = 30;
        codec_->colorspace = AVCOL_SPC_BT709;
        codec_->color_primaries = AVCOL_PRI_BT709;
        codec_->color_trc = AVCOL_TRC_BT709;
        codec_->color_range = AVCOL_RANGE_MPEG;
        scaler_.reset(av_.sws_getContext(width, height, AV_PIX_FMT_BGR24, width, height, codec_->pix_fmt,
                                         SWS_BILINEAR | SWS_ACCURATE_RND, nullptr, nullptr, nullptr));
        if (!scaler_) check(AVERROR(EINVAL));
        const int* matrix = av_.sws_getCoefficients(SWS_CS_ITU709);
        constexpr int unchanged = 1 << 16;
        av_.sws_setColorspaceDetails(scaler_.get(), matrix, 1, matrix, 0, 0, unchanged, unchanged);
    }

    void encode(const AVFrame* frame) {
        check(av_.avcodec_send_frame(codec_.get(), frame));
        const auto packet = owned(av_.av_packet_alloc());
        while (true) {
            const int result = av_.avcodec_receive_packet(codec_.get(), packet.get());
            if (result == AVERROR(EAGAIN) || result == AVERROR_EOF) return;
            check(result);
            packet->duration = 1;
            av_.av_packet_rescale_ts(packet.get(), codec_->time_base, stream_->time_base);
            check(av_.av_interleaved_write_frame(format_.get(), packet.get()));
        }
    }

    void check(int result) const {
        if (failure_) std::rethrow_exception(failure_);
        if (result < 0) throw InputError(path_, "the video cannot be encoded: " + ffmpeg_message(result));
    }

    /// An exception must not pass through FFmpeg, so it waits for `check`.
    template <class Action>
    bool attempt(const Action& action) noexcept {
        try {
            action();
        } catch (...) {
            failure_ = std::current_exception();
        }
        return !failure_;
    }

    static int write_bytes(void* self, uint8_t* bytes, int count) {
        auto& encoder = *static_cast<Encoder*>(self);
        const std::span<const uchar> data(bytes, count);
        return encoder.attempt([&] { encoder.file_.write(data); }) ? count : AVERROR(EIO);
    }

    static int64_t seek_bytes(void* self, int64_t offset, int whence) {
        auto& encoder = *static_cast<Encoder*>(self);
        return whence == SEEK_SET && encoder.attempt([&] { encoder.file_.seek(offset); }) ? offset : AVERROR(EIO);
    }

    const Ffmpeg& av_ = ffmpeg();
    Path path_;
    AtomicFile& file_;
    cv::Size size_;
    int type_;
    int64_t count_ = 0;
    std::exception_ptr failure_;
    FfmpegPtr<AVIOContext> io_ = make_ffmpeg_io(this, nullptr, write_bytes, seek_bytes);
    FfmpegPtr<AVFormatContext> format_;
    AVStream* stream_ = nullptr;
    FfmpegPtr<AVCodecContext> codec_;
    FfmpegPtr<SwsContext> scaler_;
};

VideoWriter::VideoWriter(const Path& path, double frames_per_second)
    : path_(path), frames_per_second_(frames_per_second), file_(path) {
    if (extension_of(path) != ".mp4" && extension_of(path) != ".mkv")
        throw InputError(path, "a video is written as MP4 or Matroska; end its name in .mp4 or .mkv");
    // Matroska counts time in milliseconds.
    const bool possible = frames_per_second >= 0.01 && frames_per_second <= 1000;
    if (!possible) throw InputError(path, "the frame rate must be from 0.01 to 1000 a second");
}

VideoWriter::~VideoWriter() = default;

void VideoWriter::add(const cv::Mat& frame) {
    if (!encoder_) encoder_ = std::make_unique<Encoder>(path_, file_, frames_per_second_, frame);
    encoder_->add(frame);
}

void VideoWriter::commit() {
    if (!encoder_) throw InputError(path_, "there are no frames to write");
    encoder_->finish();
    file_.commit();
}

}  // namespace depthlens
