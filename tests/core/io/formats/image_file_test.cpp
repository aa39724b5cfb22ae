#include <QTest>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "core/io/formats/image_file.h"
#include "core/io/formats/netpbm.h"
#include "core/io/formats/raster_conversion.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

using namespace std::string_literals;

}  // namespace

class ImageFileTest : public QObject {
    Q_OBJECT

private slots:
    void lossless_formats_give_back_the_stored_numbers_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<int>("type");
        const std::pair<const char*, int> cases[] = {
            {"a.png", CV_8U},   {"a.png", CV_16U},  {"a.png", CV_8UC3},  {"a.png", CV_16UC3}, {"a.pgm", CV_8U},
            {"a.pgm", CV_16U},  {"a.ppm", CV_8UC3}, {"a.ppm", CV_16UC3}, {"a.tif", CV_8U},    {"a.tif", CV_16U},
            {"a.tif", CV_8UC3}, {"a.tif", CV_32F},  {"a.pfm", CV_32F},   {"a.pfm", CV_32FC3}};
        for (const auto& [name, type] : cases) QTest::addRow("%s %d", name, type) << name << type;
    }

    void lossless_formats_give_back_the_stored_numbers() {
        QFETCH(QString, name);
        QFETCH(int, type);
        const Scratch scratch;
        const cv::Mat picture = noise({137, 91}, type, 0, CV_MAT_DEPTH(type) == CV_8U ? 256 : 65536);
        const Path path = scratch.image(name.toStdString(), picture);
        QVERIFY(same_pixels(read_raster(path).samples, picture));

        const std::string whole = content_of(path);
        const QString refusal =
            refusal_of([&] { read_raster(scratch.file("cut", whole.substr(0, whole.size() / 2))); });
        QVERIFY2(refusal.contains("/cut: ") && refusal.contains("truncated"), qPrintable(refusal));
    }

    void jpeg_agrees_with_opencv_and_a_cut_one_is_refused() {
        const Scratch scratch;
        const Path path = scratch.image("a.jpg", noise({64, 48}, CV_8UC3, 0, 255));
        QVERIFY(same_pixels(read_raster(path).samples, cv::imread(path.string())));
        const std::string whole = content_of(path);
        QVERIFY(refusal_of([&] {
                    read_raster(scratch.file("cut.jpg", whole.substr(0, whole.size() * 2 / 3)));
                }).contains("truncated"));
    }

    void exif_orientation_is_read_and_applied_as_opencv_does() {
        const Scratch scratch;
        const std::string plain = content_of(scratch.image("a.jpg", noise({32, 16}, CV_8UC3, 0, 255)));
        for (char orientation = 1; orientation <= 8; ++orientation) {
            const std::string exif =
                "\xFF\xE1\0\x22"
                "Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0"s +
                orientation + "\0\0\0\0\0\0"s;
            const Path path = scratch.file("turned.jpg", plain.substr(0, 2) + exif + plain.substr(2));
            const Raster raster = read_raster(path);
            QCOMPARE(raster.orientation, orientation);
            QVERIFY(same_pixels(upright(raster.samples, raster.orientation), cv::imread(path.string())));
        }
    }

    void alpha_is_dropped_and_one_bit_is_not_expanded() {
        const Scratch scratch;
        const auto grey =
            grey_samples(read_raster(scratch.image("a.png", cv::Mat(3, 3, CV_8UC4, cv::Scalar(9, 9, 9, 100)))));
        QVERIFY(same_pixels(grey.value(), cv::Mat1b(3, 3, 9)));
        const Raster bilevel = read_raster(scratch.image("b.png", square_levels() > 100, {cv::IMWRITE_PNG_BILEVEL, 1}));
        QCOMPARE(bilevel.samples.at<uchar>(square.tl()), 1);
        QVERIFY(same_pixels(to_mask(bilevel), square_levels() > 100));
    }

    void pfm_rows_run_upwards_and_only_the_sign_of_its_scale_counts() {
        const Scratch scratch;
        const cv::Mat1f expected = (cv::Mat1f(2, 1) << 2, 1);
        QVERIFY(same_pixels(read_raster(scratch.file("le.pfm", "Pf\n1 2\n-0.003922\n\0\0\x80\x3F\0\0\0\x40"s)).samples,
                            expected));
        QVERIFY(same_pixels(read_raster(scratch.file("be.pfm", "Pf\r\n1 2\r\n1.0\r\n\x3F\x80\0\0\x40\0\0\0"s)).samples,
                            expected));
    }

    void text_pgm_may_have_comments_and_any_maximum() {
        const Scratch scratch;
        const Raster raster =
            read_raster(scratch.file("a.pgm", "P2\r\n# made by hand\r\n2 1 # size\r\n1023\r\n7 1023\r\n"));
        QVERIFY(same_pixels(raster.samples, (cv::Mat1w(1, 2) << 7, 1023)));
        QCOMPARE(raster.bits, 10);
    }

    void what_is_written_reads_back_in_opencv() {
        const Scratch scratch;
        for (const int type : {CV_8U, CV_16U, CV_8UC3}) {
            const cv::Mat picture = noise({33, 17}, type, 0, type == CV_16U ? 65536 : 256);
            write_png(scratch / "a.png", picture);
            QVERIFY(same_pixels(cv::imread((scratch / "a.png").string(), cv::IMREAD_UNCHANGED), picture));
        }
        const cv::Mat values = noise({33, 17}, CV_32F, -5, 5);
        write_file(scratch / "a.pfm", encode_pfm(values));
        QVERIFY(same_pixels(cv::imread((scratch / "a.pfm").string(), cv::IMREAD_UNCHANGED), values));
    }

    void bad_files_are_named_with_the_cause() {
        const Scratch scratch;
        QVERIFY(refusal_of([&] { read_raster(scratch / "absent.png"); }).contains("absent.png: no such file"));
        QVERIFY(
            refusal_of([&] { read_raster(scratch.file("empty.png", "")); }).contains("empty.png: the file is empty"));
        QVERIFY(refusal_of([&] {
                    read_raster(scratch.file("text.png", "hello"));
                }).contains("text.png: this is not an image"));
        QVERIFY(
            refusal_of([&] { read_raster(scratch.file("giant.pgm", "P5 900000 900000 255 x")); }).contains("limits"));
        QVERIFY(
            refusal_of([&] { read_raster(scratch.file("liar.pfm", "Pf 16000 16000 -1 x")); }).contains("truncated"));
    }
};

QTEST_APPLESS_MAIN(ImageFileTest)
#include "image_file_test.moc"
