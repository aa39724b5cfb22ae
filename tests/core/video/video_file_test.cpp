#include <QTest>

#include "core/io/formats/raster_stream.h"
#include "core/video/video_writer.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

class VideoFileTest : public QObject {
    Q_OBJECT

private slots:
    void depth_comes_back_exactly_in_any_order() {
        const Scratch scratch;
        for (const int type : {CV_8U, CV_16U}) {
            for (const cv::Size size : {cv::Size(1, 1), cv::Size(1, 9), cv::Size(67, 35)}) {
                const auto frame = [&](int i) { return noise(size, type, 0, type == CV_8U ? 256 : 65536, i + 1); };
                VideoWriter writer(scratch / "depth.mkv", 25);
                for (int i = 0; i < 12; ++i) writer.add(frame(i));
                writer.commit();
                const auto stream = open_raster_stream(scratch / "depth.mkv", Purpose::Depth);
                QCOMPARE(stream->frame_count(), 12);
                QCOMPARE(stream->frames_per_second().value_or(0), 25.0);
                QCOMPARE(stream->read(0).bits, type == CV_8U ? 8 : 16);
                for (const int i : {0, 1, 11, 5, 5, 6, 0}) QVERIFY(same_pixels(stream->read(i).samples, frame(i)));
            }
        }
    }

    void colour_of_an_odd_size_seeks_to_the_frame() {
        const Scratch scratch;
        const auto colour = [](int i) { return cv::Scalar(40 + i * 23 % 170, 200 - 2 * i, 60 + i); };
        for (const char* name : {"a.mp4", "a.mkv"}) {
            VideoWriter writer(scratch / name, 30000 / 1001.0);
            for (int i = 0; i < 70; ++i) writer.add(cv::Mat(33, 65, CV_8UC3, colour(i)));
            writer.commit();
            const auto stream = open_raster_stream(scratch / name, Purpose::Texture);
            QCOMPARE(stream->frame_count(), 70);
            std::vector<cv::Mat> played;
            for (int i = 0; i < 70; ++i) {
                played.push_back(stream->read(i).samples);
                QCOMPARE(played[i].size(), cv::Size(66, 34));
                QCOMPARE_LT(cv::norm(cv::mean(played[i]) - colour(i), cv::NORM_INF), 8);
            }
            for (int i = 0; i < 70; ++i) QVERIFY(same_pixels(stream->read(i * 37 % 70).samples, played[i * 37 % 70]));
        }
    }

    void failures_are_named_and_leave_no_file() {
        const Scratch scratch;
        const cv::Mat1w depth(8, 8, 500);
        QVERIFY(refusal_of([&] { VideoWriter(scratch / "a.mp4", 30).add(depth); }).contains(".mkv"));
        QVERIFY(refusal_of([&] { VideoWriter(scratch / "a.mkv", 0); }).contains("frame rate"));
        QVERIFY(refusal_of([&] {
                    VideoWriter writer(scratch / "a.mkv", 30);
                    writer.add(depth);
                    writer.add(depth.row(0));
                }).contains("frame 1"));
        QVERIFY(std::filesystem::is_empty((scratch / "a.mkv").parent_path()));
        QVERIFY(refusal_of([&] {
                    open_raster_stream(scratch.file("b.mp4", "no video"), Purpose::Depth);
                }).contains("b.mp4"));
    }
};

QTEST_GUILESS_MAIN(VideoFileTest)
#include "video_file_test.moc"
