#include <QTest>

#include <cstring>

#include <opencv2/imgproc.hpp>

#include "core/io/formats/raster_conversion.h"
#include "core/video/hidden_frames.h"
#include "core/video/video_writer.h"
#include "tests/support/sample_files.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

/// Ten flat frames of luma 50, 60, ..., from libvpx, with key frames at 0 and 5. Empty if FFmpeg lacks it.
std::vector<std::string> vp8_packets(uchar chroma = 128) {
    const Ffmpeg& av = ffmpeg();
    const AVCodec* encoder = av.avcodec_find_encoder_by_name("libvpx");
    if (!encoder) return {};
    const auto codec = owned(av.avcodec_alloc_context3(encoder));
    codec->width = codec->height = 16;
    codec->pix_fmt = AV_PIX_FMT_YUV420P;
    codec->time_base = {1, 10};
    codec->gop_size = codec->keyint_min = 5;
    codec->bit_rate = 1'000'000;
    codec->qmin = 0;
    codec->qmax = 10;
    CV_Assert(av.avcodec_open2(codec.get(), encoder, nullptr) == 0);
    std::vector<std::string> packets;
    const auto packet = owned(av.av_packet_alloc());
    for (int i = 0; i <= 10; ++i) {
        const auto frame = make_ffmpeg_frame(16, 16, AV_PIX_FMT_YUV420P);
        for (const int plane : {0, 1, 2})
            std::memset(frame->data[plane], plane == 0 ? 50 + 10 * i : chroma,
                        frame->linesize[plane] * size_t{plane == 0 ? 16U : 8U});
        frame->pts = i;
        av.avcodec_send_frame(codec.get(), i < 10 ? frame.get() : nullptr);
        while (av.avcodec_receive_packet(codec.get(), packet.get()) == 0)
            packets.emplace_back(packet->data, packet->data + packet->size);
    }
    return packets;
}

/// With times in tenths of a second.
std::string ivf_of(const std::vector<std::string>& packets, const std::vector<int>& times) {
    std::string file = "DKIF" + little(0, 2) + little(32, 2) + "VP80" + little(16, 2) + little(16, 2) + little(10, 4) +
                       little(1, 4) + little(packets.size(), 8);
    for (size_t i = 0; i < packets.size(); ++i) file += little(packets[i].size(), 4) + little(times[i], 8) + packets[i];
    return file;
}

/// Which of `vp8_packets` a frame shows.
int source_of(const RasterStream& stream, int index) {
    return cvRound((cv::mean(stream.read(index).samples)[0] - 50) / 10);
}

}  // namespace

class VideoDisplayTest : public QObject {
    Q_OBJECT

    Scratch scratch_;

    RasterStreamPtr open(const std::string& name, const std::string& content) const {
        return open_raster_stream(scratch_.file(name, content), Purpose::Depth);
    }

    Path written(const cv::Mat& picture) const {
        VideoWriter writer(scratch_ / "written.mp4", 30);
        writer.add(picture);
        writer.commit();
        return scratch_ / "written.mp4";
    }

private slots:
    void frames_have_their_times_and_hidden_ones_do_not_count() {
        std::vector<std::string> packets = vp8_packets();
        if (packets.empty()) QSKIP("FFmpeg has no libvpx");
        packets[2][0] &= ~0x10;  // show_frame, in RFC 6386
        const auto stream = open("a.ivf", ivf_of(packets, {0, 1, 2, 2, 3, 7, 8, 9, 10, 11}));
        QCOMPARE(stream->frame_count(), 9);
        QCOMPARE(stream->seconds_of(3).value(), 0.3);
        QCOMPARE(stream->seconds_of(4).value(), 0.7);
        for (const int index : {8, 2, 1, 4, 3}) QCOMPARE(source_of(*stream, index), index < 2 ? index : index + 1);
    }

    void frames_before_the_first_key_frame_do_not_count() {
        const std::vector<std::string> packets = vp8_packets();
        if (packets.empty()) QSKIP("FFmpeg has no libvpx");
        const auto stream = open("a.ivf", ivf_of({packets.begin() + 2, packets.end()}, {2, 3, 4, 5, 6, 7, 8, 9}));
        QCOMPARE(stream->frame_count(), 5);
        QCOMPARE(source_of(*stream, 0), 5);
        QVERIFY(stream->notes().at(0).find("3 of its first frames") != std::string::npos);
    }

    void a_vp9_packet_is_hidden_if_all_its_frames_are() {
        const auto hidden = [](const std::vector<uchar>& packet) { return is_never_shown(AV_CODEC_ID_VP9, packet); };
        QVERIFY(hidden({0b10'00'0'1'0'0, 0}) && hidden({0b10'11'0'0'1'0, 0}));
        QVERIFY(!hidden({0b10'00'0'1'1'0, 0}) && !hidden({0b10'11'0'0'1'1, 0}));
        QVERIFY(!hidden({0b10'00'1'000}));  // it shows an earlier frame
        QVERIFY(!hidden({0x84, 0, 0x86, 0xC1, 2, 1, 0xC1}) && hidden({0x84, 0, 0x84, 0xC1, 2, 1, 0xC1}));
    }

    void the_display_matrix_becomes_an_orientation() {
        const std::string plain = content_of(written(cv::Mat3b(16, 32, {90, 90, 90})));
        const cv::Mat1b picture = noise({3, 3}, CV_8U, 0, 255);
        for (const cv::Vec4i& m : {cv::Vec4i(1, 0, 0, 1),
                                   {-1, 0, 0, 1},
                                   {-1, 0, 0, -1},
                                   {1, 0, 0, -1},
                                   {0, 1, 1, 0},
                                   {0, 1, -1, 0},
                                   {0, -1, -1, 0},
                                   {0, -1, 1, 0}}) {
            // ISO 14496-12: the track header's matrix shows (p, q) at (a p + c q, b p + d q).
            std::string file = plain;
            for (int i = 0; i < 4; ++i) {
                const std::string whole = little(static_cast<uint16_t>(m[i]), 2);
                file.replace(file.find("tkhd") + 44 + size_t{4} * (i + i / 2), 2, {whole[1], whole[0]});
            }
            const cv::Mat1b shown = upright(picture, open("turned.mp4", file)->read(0).orientation);
            for (const cv::Point at : {cv::Point(1, 0), {0, 1}})
                QCOMPARE(shown(1 + m[1] * at.x + m[3] * at.y, 1 + m[0] * at.x + m[2] * at.y),
                         picture(at + cv::Point(1, 1)));
        }
    }

    void a_false_colour_video_is_no_depth_and_a_grey_one_is() {
        cv::Mat coloured, grey;
        cv::applyColorMap(square_levels(), coloured, cv::COLORMAP_VIRIDIS);
        QVERIFY(refusal_of([&] { open_files({.depth = written(coloured)}); }).contains("colour picture"));
        cv::cvtColor(square_levels(), grey, cv::COLOR_GRAY2BGR);
        QCOMPARE(open_raster_stream(written(grey + noise(square_frame, CV_8UC3, 0, 4)), Purpose::Depth)
                     ->read(0)
                     .samples.channels(),
                 1);
    }

    void depth_with_zero_chroma_is_still_its_luma() {
        const std::vector<std::string> packets = vp8_packets(0);
        if (packets.empty()) QSKIP("FFmpeg has no libvpx");
        const auto stream = open("a.ivf", ivf_of({packets[0], packets[1]}, {0, 1}));
        QVERIFY(stream->read(1).samples.channels() == 1 && source_of(*stream, 1) == 1);
    }
};

QTEST_GUILESS_MAIN(VideoDisplayTest)
#include "video_display_test.moc"
