#include <QTest>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "core/io/formats/raster_stream.h"
#include "tests/support/sample_files.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

using namespace std::string_literals;

RasterStreamPtr depth(const Path& path, const RawLayout& layout = {}) {
    return open_raster_stream(path, Purpose::Depth, layout);
}

/// A slope with a box that moves from frame to frame.
cv::Mat scene(int frame, int bits = 8) {
    cv::Mat1f levels(37, 51);
    for (int y = 0; y < levels.rows; ++y) {
        for (int x = 0; x < levels.cols; ++x)
            levels(y, x) = 20 + 4.3F * static_cast<float>(y) + 0.71F * static_cast<float>(x);
    }
    levels(cv::Rect(10 + frame, 5, 12, 12)) = 240;
    cv::Mat samples;
    levels.convertTo(samples, bits > 8 ? CV_16U : CV_8U, 1 << (bits - 8));
    return samples;
}

std::string yuv(int frame, int bits, cv::Size chroma, int spread = 0) {
    if (chroma.empty()) return bytes_of(scene(frame, bits));
    const int middle = 1 << (bits - 1);
    return bytes_of(scene(frame, bits)) +
           bytes_of(noise(chroma, bits > 8 ? CV_16UC2 : CV_8UC2, middle - spread, middle + spread + 1));
}

}  // namespace

class RasterStreamTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() { qputenv("OPENCV_IO_ENABLE_OPENEXR", "1"); }

    void pictures_give_back_their_numbers_and_cut_ones_are_refused() {
        const Scratch scratch;
        const std::pair<const char*, int> cases[] = {{"a.bmp", CV_8U},    {"a.bmp", CV_8UC3}, {"a.exr", CV_32F},
                                                     {"a.exr", CV_32FC3}, {"a.png", CV_16U},  {"a.dpt", CV_32F}};
        for (const auto& [name, type] : cases) {
            const cv::Mat picture = noise({37, 21}, type, 0, 256);
            const Path path = name == "a.dpt"s
                                  ? scratch.file(name, "PIEH" + little(37, 4) + little(21, 4) + bytes_of(picture))
                                  : scratch.image(name, picture);
            QVERIFY2(same_pixels(depth(path)->read(0).samples, picture), name);
            const std::string whole = content_of(path);
            const auto cut = depth(scratch.file("cut", whole.substr(0, whole.size() * 2 / 3)));
            QVERIFY2(refusal_of([&] { cut->read(0); }).contains("truncated"), name);
        }
        QVERIFY(refusal_of([&] { depth(scratch.file("a.png", "some text")); }).contains("known format"));
    }

    void bmp_runs_are_expanded() {
        const Scratch scratch;
        const std::string header = "BM" + little(0, 8) + little(62, 4) + little(40, 4) + little(4, 4) + little(2, 4) +
                                   little(1, 2) + little(4, 2) + little(2, 4) + std::string(20, '\0');
        const Path path = scratch.file("a.bmp", header + "\7\7\7\0\11\11\11\0"s + "\4\1\0\0"s + "\0\4\x11\x10\0\1"s);
        QVERIFY(same_pixels(depth(path)->read(0).samples, cv::Mat1b({2, 4}, {9, 9, 9, 7, 7, 9, 7, 9})));
    }

    void an_exr_texture_gets_its_gamma() {
        const Scratch scratch;
        const Path path = scratch.image("a.exr", cv::Mat(2, 2, CV_32FC3, cv::Scalar::all(0.214041)));
        QCOMPARE_LT(std::abs(open_raster_stream(path, Purpose::Texture)->read(0).samples.at<float>(0) - 0.5), 1e-4);
    }

    void tiff_pages_are_frames() {
        const Scratch scratch;
        cv::imwrite((scratch / "a.tif").string(), std::vector{scene(0, 16), scene(1, 16), scene(2, 16)});
        const auto stream = depth(scratch / "a.tif");
        QCOMPARE(stream->frame_count(), 3);
        for (const int i : {2, 0, 1}) QVERIFY(same_pixels(stream->read(i).samples, scene(i, 16)));
    }

    void numpy_orders_types_and_axes() {
        const Scratch scratch;
        const auto read = [&](const std::string& content, int frame = 0) {
            return depth(scratch.file("a.npy", content))->read(frame).samples;
        };
        QVERIFY(same_pixels(read(npy(">i2", "1, 1, 2, 1", "\xFF\xFE\1\0"s)), cv::Mat1f({1, 2}, {-2, 256})));
        QVERIFY(same_pixels(read(npy("<f2", "1, 1", "\0\x3E"s)), cv::Mat1f(1, 1, 1.5F)));
        QVERIFY(same_pixels(read(npy("<f8", "1, 1", bytes_of(cv::Mat1d(1, 1, 0.25)))), cv::Mat1f(1, 1, 0.25F)));
        const std::string counting = "\0\1\2\3\4\5\6\7\10\11\12\13"s;
        QVERIFY(same_pixels(read(npy("|u1", "3, 2, 2", counting), 1), cv::Mat1b({2, 2}, {4, 5, 6, 7})));
        QVERIFY(same_pixels(read(npy("|u1", "3, 2, 2", counting, true), 1), cv::Mat1b({2, 2}, {1, 7, 4, 10})));
        QCOMPARE(read(npy("|u1", "2, 2, 3", counting)).at<cv::Vec3b>(0, 1), cv::Vec3b(5, 4, 3));
        QCOMPARE(read(npy("|u1", "2, 2, 3", counting, true)).at<cv::Vec3b>(0, 1), cv::Vec3b(10, 6, 2));
        QVERIFY(refusal_of([&] { read(npy("<c8", "1, 1", counting)); }).contains("real numbers"));
        QVERIFY(refusal_of([&] { read(npy("<f4", "9000, 9000", counting)); }).contains("truncated"));
    }

    void npz_picks_its_array_and_seeks() {
        const Scratch scratch;
        const std::string stack = npy("<u2", "3, 37, 51", yuv(0, 16, {}) + yuv(1, 16, {}) + yuv(2, 16, {}));
        const std::string matrix = npy("|u1", "3, 3", "123456789");
        for (const bool deflate : {false, true}) {
            for (const std::string& other : {matrix, stack}) {
                const std::string name = other == stack ? "depth" : "arr_0";
                const auto stream =
                    depth(scratch.file("a.npz", zip({{"k.npy", other}, {name + ".npy", stack}}, deflate)));
                QVERIFY(stream->notes()[0].find(name) != std::string::npos);
                for (const int i : {2, 0, 1, 2}) QVERIFY(same_pixels(stream->read(i).samples, scene(i, 16)));
            }
        }
        const Path unclear = scratch.file("b.npz", zip({{"a.npy", stack}, {"b.npy", stack}}, true));
        QVERIFY(refusal_of([&] { depth(unclear); }).contains("(a, b)"));
    }

    void raw_formats_come_from_the_name_or_the_content() {
        const Scratch scratch;
        const std::tuple<std::string, int, cv::Size> cases[] = {
            {"_yuv420p", 8, {26, 19}}, {"_yuv420p10le", 10, {26, 19}}, {"_16bps_cf400", 16, {}},
            {"_z16le", 16, {}},        {"_422_12bit", 12, {26, 37}},   {"_yuv444p16le", 16, {51, 37}},
            {"_gray8", 8, {}},         {"_yuv444p", 8, {51, 37}}};
        for (const auto& [words, bits, chroma] : cases) {
            for (const auto& [named, spread] : {std::pair(true, 9), std::pair(false, 0), std::pair(false, 9)}) {
                std::string content;
                for (int i = 0; i < 6; ++i) content += yuv(i, bits, chroma, spread);
                const auto stream = depth(scratch.file("v0_51x37" + (named ? words : "") + ".yuv", content));
                QVERIFY2(stream->frame_count() == 6 && stream->read(5).bits == bits, stream->notes()[1].c_str());
                QVERIFY(same_pixels(stream->read(5).samples, scene(5, bits)));
            }
        }
    }

    void raw_asks_for_what_it_cannot_know() {
        const Scratch scratch;
        const Path path = scratch.file("X_Depth.raw", std::string(96, '\0'));
        QVERIFY(refusal_of([&] { depth(path); }).contains("--raw-size WxH"));
        QVERIFY(refusal_of([&] { depth(path, {{4, 2}, ""}); }).contains("--pixel-format F"));
        for (const std::string& format : raw_pixel_formats())
            QCOMPARE(open_raster_stream(path, Purpose::Texture, {{3, 3}, format})->read(0).samples.size(),
                     cv::Size(3, 3));
        scratch.file("X_Depth_metadata.csv", "Format,Z16\r\nResolution x,8\r\nResolution y,6\r\n");
        QVERIFY(same_pixels(depth(path)->read(0).samples, cv::Mat1w(6, 8, ushort{0})));
    }

    void raw_colour_follows_bt601() {
        const Scratch scratch;
        const Path path = scratch.file("red_2x2_yuv420p.yuv", "\x51\x51\x51\x51\x5A\xF0");
        const cv::Scalar colour = cv::mean(open_raster_stream(path, Purpose::Texture)->read(0).samples);
        QCOMPARE_LE(cv::norm(colour - cv::Scalar(0, 0, 255)), 1);
    }

    void frames_beyond_four_gigabytes_are_found() {
        const Scratch scratch;
        const Path path = scratch.file("a_1024x1024_gray8.raw", std::string(1 << 20, '\1'));
        std::filesystem::resize_file(path, uint64_t{4097} << 20);
        QCOMPARE(depth(path)->frame_count(), 4097);
        QCOMPARE(cv::countNonZero(depth(path)->read(4096).samples), 0);
    }

    void a_partial_last_frame_is_named_and_the_rest_is_read() {
        const Scratch scratch;
        const std::string first = yuv(0, 10, {26, 19}), second = yuv(1, 10, {26, 19});
        const std::string y4m =
            "YUV4MPEG2 W51 H37 F25:1 C420p10\nFRAME Ip\n" + first + "FRAME\n" + second + "FRAME\ncut";
        for (const Path& path : {scratch.file("a_51x37.yuv", first + second + "cut"), scratch.file("a.y4m", y4m)}) {
            const auto stream = depth(path);
            QCOMPARE(stream->frame_count(), 3);
            QVERIFY(same_pixels(stream->read(1).samples, scene(1, 10)));
            QVERIFY(refusal_of([&] { stream->read(2); }).contains("frame 2: the file is truncated"));
        }
    }
};

QTEST_GUILESS_MAIN(RasterStreamTest)
#include "raster_stream_test.moc"
