#include "core/video/video_codec.h"

#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include "core/base/error.h"
#include "core/data/raster.h"
#include "core/video/ffmpeg.h"

namespace depthlens {
namespace {

/// 4:2:0 needs even sides, and x265 a whole coding unit. The last row and column are repeated.
cv::Size padded_size(cv::Size size) {
    constexpr int least_side = 64;
    return {std::max(least_side, size.width + size.width % 2), std::max(least_side, size.height + size.height % 2)};
}

cv::Mat plane_of(const AVFrame& frame, int index, int depth) {
    const int shrink = index == 0 ? 1 : 2;
    return {frame.height / shrink, frame.width / shrink, depth, frame.data[index],
            static_cast<size_t>(frame.linesize[index])};
}

void put_picture(const cv::Mat& picture, AVFrame& frame) {
    cv::Mat padded;
    cv::copyMakeBorder(picture, padded, 0, frame.height - picture.rows, 0, frame.width - picture.cols,
                       cv::BORDER_REPLICATE | cv::BORDER_ISOLATED);
    std::vector<cv::Mat> planes{padded};
    if (picture.channels() == 3) {
        cv::cvtColor(padded, padded, cv::COLOR_BGR2YCrCb);
        cv::split(padded, planes);
        std::swap(planes[1], planes[2]);
    }
    for (int i = 0; i < std::ssize(planes); ++i) {
        const cv::Mat target = plane_of(frame, i, picture.depth());
        cv::resize(planes[i], target, target.size(), 0, 0, cv::INTER_AREA);
    }
}

cv::Mat take_picture(const AVFrame& frame, cv::Size size, int type) {
    const AVPixFmtDescriptor* format = ffmpeg().av_pix_fmt_desc_get(static_cast<AVPixelFormat>(frame.format));
    const bool is_420 = frame.format == AV_PIX_FMT_YUV420P || frame.format == AV_PIX_FMT_YUVJ420P;
    if (!format || cv::Size(frame.width, frame.height) != padded_size(size) ||
        format->comp[0].depth != (type == CV_16U ? 10 : 8) || (type == CV_8UC3 && !is_420))
        throw FormatError("a video stream holds pictures of another size or kind than is stated");
    const cv::Mat luma = plane_of(frame, 0, CV_MAT_DEPTH(type));
    if (type != CV_8UC3) return luma({{}, size}).clone();
    std::vector<cv::Mat> planes{luma, {}, {}};
    for (const int i : {1, 2}) cv::resize(plane_of(frame, i, CV_8U), planes[3 - i], luma.size());
    cv::Mat colours, picture;
    cv::merge(planes, colours);
    cv::cvtColor(colours({{}, size}), picture, cv::COLOR_YCrCb2BGR);
    return picture;
}

/// One thread, so that the stream is the same on every machine; callers code several streams at once.
std::string encoder_parameters(const VideoSettings& settings, int type) {
    const std::string common = "ipratio=1:pbratio=1:aq-mode=0:scenecut=0:b-adapt=0:bframes=3";
    if (settings.standard == VideoStandard::Hevc) {
        return fmt::format(
            "qp={}:{}:keyint=-1:psy-rd=0:psy-rdoq=0:cutree=0:open-gop=0:rc-lookahead=4:pools=none:frame-threads=1:"
            "wpp=0:info=0:vui-timing-info=1:log-level=none",
            settings.qp, common);
    }
    constexpr int qp_per_bit = 6;  // x264 counts from the finest step of its bit depth
    return fmt::format("qp={}:{}:keyint=infinite:psy=0:mbtree=0:threads=1",
                       settings.qp + (type == CV_16U ? 2 * qp_per_bit : 0), common);
}

FfmpegPtr<AVCodecContext> open_encoder(const cv::Mat& first, const VideoSettings& settings) {
    const Ffmpeg& av = ffmpeg();
    const std::string name = settings.standard == VideoStandard::Hevc ? "x265" : "x264";
    const AVCodec* encoder = av.avcodec_find_encoder_by_name(("lib" + name).c_str());
    if (!encoder)
        throw InputError(
            fmt::format("the installed FFmpeg lacks the {0} encoder; install a libavcodec built with {0}", name));
    auto codec = owned(av.avcodec_alloc_context3(encoder));
    codec->width = padded_size(first.size()).width;
    codec->height = padded_size(first.size()).height;
    codec->framerate = av.av_d2q(settings.frames_per_second, 100'000);
    codec->time_base = av_inv_q(codec->framerate);
    codec->color_range = AVCOL_RANGE_JPEG;
    codec->pix_fmt = first.type() == CV_16U ? AV_PIX_FMT_GRAY10 : AV_PIX_FMT_GRAY8;
    if (first.type() == CV_8UC3) {
        codec->pix_fmt = AV_PIX_FMT_YUV420P;
        codec->colorspace = AVCOL_SPC_SMPTE170M;  // OpenCV's matrix
    }
    AVDictionary* options = nullptr;
    av.av_dict_set(&options, (name + "-params").c_str(), encoder_parameters(settings, first.type()).c_str(), 0);
    const int result = av.avcodec_open2(codec.get(), encoder, &options);
    av.av_dict_free(&options);
    if (result < 0) {
        throw InputError(fmt::format("the installed {} cannot code {}x{} pixels of {} bits: {}", name, first.cols,
                                     first.rows, first.type() == CV_16U ? 10 : 8, ffmpeg_message(result)));
    }
    return codec;
}

/// x264 begins a stream with some 600 bytes of text about itself, in an SEI unit. They are no part of the rate.
void drop_x264_banner(std::vector<uchar>& unit) {
    constexpr std::array<uchar, 3> start_code{0, 0, 1};
    constexpr std::array<uchar, 4> sei_start{0, 0, 1, 6};
    const auto from = std::search(unit.begin(), unit.end(), sei_start.begin(), sei_start.end());
    if (from != unit.end()) unit.erase(from, std::search(from + 1, unit.end(), start_code.begin(), start_code.end()));
}

bool wants_input(int result) {
    return result == AVERROR(EAGAIN) || result == AVERROR_EOF;
}

}  // namespace

size_t bytes_of(const CodedVideo& video) {
    size_t bytes = 0;
    for (const auto& unit : video) bytes += unit.size();
    return bytes;
}

CodedVideo encode_video(std::span<const cv::Mat> pictures, const VideoSettings& settings, const Context& context) {
    const Ffmpeg& av = ffmpeg();
    const auto codec = open_encoder(pictures.front(), settings);
    const auto packet = owned(av.av_packet_alloc());
    const auto check = [](int result) {
        if (result < 0) throw std::runtime_error("the video encoder failed: " + ffmpeg_message(result));
    };
    CodedVideo video;
    const auto send = [&](const AVFrame* frame) {
        check(av.avcodec_send_frame(codec.get(), frame));
        for (int result = 0; !wants_input(result = av.avcodec_receive_packet(codec.get(), packet.get()));) {
            check(result);
            video.emplace_back(packet->data, packet->data + packet->size);
            context.report(static_cast<double>(video.size()) / static_cast<double>(pictures.size()));
        }
    };
    for (int i = 0; i < std::ssize(pictures); ++i) {
        context.throw_if_stopped();
        const auto frame = make_ffmpeg_frame(codec->width, codec->height, codec->pix_fmt);
        put_picture(pictures[i], *frame);
        frame->pts = i;
        send(frame.get());
    }
    send(nullptr);
    if (settings.standard == VideoStandard::H264) drop_x264_banner(video.front());
    return video;
}

std::vector<DecodedPicture> decode_video(const CodedVideo& video, VideoStandard standard, cv::Size size, int type,
                                         const Context& context) {
    const Ffmpeg& av = ffmpeg();
    const AVCodec* decoder =
        av.avcodec_find_decoder(standard == VideoStandard::Hevc ? AV_CODEC_ID_HEVC : AV_CODEC_ID_H264);
    if (!decoder) throw InputError("the installed FFmpeg lacks the decoder; install a libavcodec with HEVC and H.264");
    const auto check = [](int result) {
        if (result < 0) throw FormatError("a video stream cannot be decoded: " + ffmpeg_message(result));
    };
    const auto codec = owned(av.avcodec_alloc_context3(decoder));
    codec->err_recognition = AV_EF_EXPLODE;
    constexpr int alignment = 128;  // FFmpeg counts its own padding
    codec->max_pixels = int64_t{padded_size(size).width + alignment} * (padded_size(size).height + alignment);
    check(av.avcodec_open2(codec.get(), decoder, nullptr));

    const auto frame = owned(av.av_frame_alloc());
    std::vector<DecodedPicture> pictures;
    const auto send = [&](const AVPacket* packet) {
        check(av.avcodec_send_packet(codec.get(), packet));
        for (int result = 0; !wants_input(result = av.avcodec_receive_frame(codec.get(), frame.get()));) {
            check(result);
            check(frame->pts >= 0 && frame->pts < std::ssize(video) ? 0 : AVERROR_INVALIDDATA);
            pictures.push_back({take_picture(*frame, size, type), video[frame->pts].size()});
        }
    };
    for (int i = 0; i < std::ssize(video); ++i) {
        context.report(static_cast<double>(i) / static_cast<double>(video.size()));
        const auto packet = owned(av.av_packet_alloc());
        check(av.av_new_packet(packet.get(), static_cast<int>(video[i].size())));
        std::copy(video[i].begin(), video[i].end(), packet->data);
        packet->pts = i;  // it comes out again with its picture
        send(packet.get());
    }
    send(nullptr);
    if (pictures.size() != video.size()) throw FormatError("a video stream lacks some of its pictures");
    return pictures;
}

}  // namespace depthlens
