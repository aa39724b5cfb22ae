#include <QTest>

#include <cfloat>

#include "core/io/formats/image_file.h"
#include "core/io/formats/raster_conversion.h"
#include "core/io/formats/tiff.h"
#include "tests/support/memory.h"
#include "tests/support/sample_files.h"
#include "tests/support/samples.h"
#include "tests/support/tagged_pictures.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

cv::Mat1f flat(float value, cv::Size size = {8, 6}) {
    return {size, value};
}

int count_of_nan(cv::Mat1f samples) {
    return static_cast<int>(std::ranges::count_if(samples, [](float value) { return std::isnan(value); }));
}

}  // namespace

class TaggedPicturesTest : public QObject {
    Q_OBJECT

    Scratch scratch_;

    Raster read(const std::string& content, Purpose purpose = Purpose::Depth) const {
        return read_raster(scratch_.file("picture", content), purpose);
    }

private slots:
    void exr_depth_is_found_among_other_passes_data() {
        QTest::addColumn<QStringList>("depth");
        QTest::addColumn<QStringList>("others");
        const auto row = [](const char* name, const QStringList& depth, const QStringList& others) {
            QTest::newRow(name) << depth << others;
        };
        row("Blender", {"View.Depth.Z"},
            {"View.Combined.R", "View.Denoising Depth.Z", "View.Mist.Z", "View.Normal.X", "View.Normal.Z"});
        row("a layer named for depth", {"Depth of field.Depth.Z"},
            {"Depth of field.AO.R", "Depth of field.AO.G", "Depth of field.AO.B"});
        row("Blender's file output", {"depth.V"}, {"Image.R", "Image.G", "Image.B"});
        row("Arnold", {"Z"}, {"R", "G", "B", "A", "N.X", "N.Z", "raydepth"});
        row("V-Ray", {"VRayZDepth.R", "VRayZDepth.G", "VRayZDepth.B"}, {"R", "G", "B", "Displacement.R"});
        row("Unreal", {"FinalImageMovieRenderQueue_WorldDepth.R"},
            {"R", "G", "B", "FinalImageMovieRenderQueue_WorldDepth.A"});
        row("Mantra", {"Pz"}, {"R", "G", "B", "P.x", "P.z"});
        row("Redshift", {"Z.R"}, {"R", "G", "B", "DepthOfField.R"});
    }

    void exr_depth_is_found_among_other_passes() {
        QFETCH(QStringList, depth);
        QFETCH(QStringList, others);
        ExrPart part;
        for (const QString& name : depth + others)
            part.channels[name.toStdString()] = flat(depth.contains(name) ? 4 : 7);
        QVERIFY(same_pixels(grey_samples(read(exr_of({part}))).value(), flat(4)));
    }

    void exr_colour_and_depth_come_from_their_own_parts() {
        const cv::Mat1f depth = noise({8, 6}, CV_32F, 1, 9);
        for (const bool tiled : {false, true}) {
            const std::string file = exr_of({{"albedo", {{"R", flat(0)}, {"G", flat(1)}, {"B", flat(0)}}},
                                             {"beauty", {{"R", flat(1)}, {"G", flat(0)}, {"B", flat(0.5)}}},
                                             {"denoising depth", {{"Z", flat(7)}}},
                                             {.name = "depth", .channels = {{"R", depth}}, .tiled = tiled}});
            QVERIFY(same_pixels(read(file).samples, depth));
            QVERIFY(to_texture(read(file, Purpose::Texture))(0, 0) == cv::Vec3b(188, 0, 255));
        }
    }

    void exr_shows_its_display_window() {
        const cv::Mat1f values = noise({8, 6}, CV_32F, 1, 9);
        const std::string region = exr_of({{"", {{"Z", values}}, {12, 23, 8, 6}, {10, 20, 16, 12}}});
        const cv::Mat1f placed = read(region).samples;
        QCOMPARE(placed.size(), cv::Size(16, 12));
        QVERIFY(same_pixels(placed({2, 3, 8, 6}), values));
        QCOMPARE(count_of_nan(placed), 16 * 12 - 8 * 6);
        QVERIFY(to_texture(read(region, Purpose::Texture))(0, 0) == cv::Vec3b());
        QVERIFY(same_pixels(read(exr_of({{"", {{"Z", values}}, {-2, -1, 8, 6}, {0, 0, 4, 4}}})).samples,
                            values({2, 1, 4, 4})));
        QCOMPARE(count_of_nan(read(exr_of({{"", {{"Z", values}}, {90, 0, 8, 6}}})).samples), 48);
    }

    void exr_luminance_and_chroma_give_the_colour() {
        // Rec. 709 weighs red by 0.2126, green by 0.7152 and blue by 0.0722. The light is (1, 0.25, 0.5).
        const float y = 0.2126F + 0.7152F / 4 + 0.0722F / 2;
        const std::string file =
            exr_of({{"", {{"Y", flat(y)}, {"RY", flat(1 / y - 1, {4, 3})}, {"BY", flat(0.5F / y - 1, {4, 3})}}}});
        QVERIFY(same_pixels(to_texture(read(file, Purpose::Texture)), cv::Mat3b(6, 8, {188, 137, 255})));
        QVERIFY(!grey_samples(read(file)));
        QVERIFY(same_pixels(
            read(exr_of({{"", {{"Y", flat(3)}, {"RY", flat(0, {4, 3})}, {"BY", flat(0, {4, 3})}}}})).samples, flat(3)));
    }

    void exr_half_floats_have_a_sky_and_may_be_in_the_red_alone() {
        cv::Mat1f depth = flat(2.5);
        depth.row(0) = 65504;
        for (const ExrPart& part :
             {ExrPart{.channels = {{"R", depth}}, .half = true},
              ExrPart{.channels = {{"R", depth}, {"G", flat(0)}, {"B", flat(0)}}, .half = true}}) {
            const DepthPtr map =
                open_files({.depth = scratch_.file("depth.exr", exr_of({part}))})->frame(0, {})->first().depth;
            QCOMPARE(cv::countNonZero(map->valid), 40);
            QCOMPARE(map->value_at({0, 1}), 2.5);
        }
    }

    void exr_giant_windows_are_refused_in_any_part() {
        const std::string parts = exr_of({{"a", {{"R", flat(1)}}}, {"b", {{"Z", flat(1)}}}});
        const MemoryCap cap(status_mib("VmData") + 100);
        for (const std::string window : {"dataWindow", "displayWindow"}) {
            std::string file = parts;
            file.replace(file.rfind(window) + window.size() + 19, 8, little(16000, 4) + little(16000, 4));
            QVERIFY(refusal_of([&] { read(file); }).contains("truncated"));
        }
    }

    void tiff_no_data_is_missing() {
        for (const auto& [type, mark, text] : {std::tuple(CV_32F, -9999.0, "-9999"),
                                               {CV_32F, 0.1, "0.1"},
                                               {CV_32F, FLT_MAX, "3.40282e+38"},
                                               {CV_16U, 9999, " 9999"},
                                               {CV_16S, -32768, "-32768"}}) {
            const Raster raster =
                read(tiff_of(cv::Mat(3, 8, type, cv::Scalar(mark)), cv::Mat(3, 8, type, cv::Scalar(1500)), {}, text));
            QCOMPARE(raster.samples.type(), CV_32F);
            QCOMPARE(raster.bits, type == CV_32F ? 0 : 16);
            QCOMPARE(count_of_nan(raster.samples), 24);
            QCOMPARE(raster.samples.at<float>(3, 0), 1500.F);
        }
    }

    void tiff_empty_strips_are_missing() {
        QCOMPARE(count_of_nan(read(tiff_of({}, flat(2))).samples), 48);
        const cv::Mat1w whole = read(tiff_of(cv::Mat1w(20, 8, 700), {})).samples;
        QVERIFY(whole(19, 0) == 700 && whole(20, 0) == 0);
        // Strips that the table does not list at all are damage.
        QVERIFY(refusal_of([&] { read(tiff_of(flat(2), flat(2), {{257, 18}})); }).contains("truncated"));
    }

    void tiff_white_is_zero_only_for_a_texture() {
        const Path path = scratch_.file("a.tif", tiff_of(cv::Mat1b::zeros(3, 8), cv::Mat1b(3, 8, 200), {{262, 0}}));
        const Texture texture = to_texture(open_tiff(path, Purpose::Texture)->read(0));
        QVERIFY(texture(0, 0) == cv::Vec3b::all(255) && texture(3, 0) == cv::Vec3b::all(55));
        QCOMPARE(open_tiff(path, Purpose::Depth)->read(0).samples.at<uchar>(3, 0), 200);
    }

    void tiff_signed_integers_keep_their_sign() {
        const Raster raster = read(tiff_of(cv::Mat1s(3, 8, -16), cv::Mat1s(3, 8, 128)));
        QVERIFY(raster.bits == 16 && raster.samples.at<float>(0, 0) == -16 && raster.samples.at<float>(3, 0) == 128);
    }

    void orientation_is_reported_and_not_applied() {
        const cv::Mat1b picture = noise({8, 6}, CV_8U, 0, 255);
        const std::string png = content_of(scratch_.image("a.png", picture));
        for (int orientation = 1; orientation <= 8; ++orientation) {
            for (const std::string& file :
                 {with_orientation(png, orientation, true, false), with_orientation(png, orientation, false, true),
                  tiff_of(picture.rowRange(0, 3), picture.rowRange(3, 6), {{274, orientation}})}) {
                QCOMPARE(read(file).orientation, orientation);
                QVERIFY(same_pixels(read(file).samples, picture));
            }
        }
    }

    void colour_in_wide_integers_keeps_its_numbers() {
        for (const auto& [type, count, gain] :
             {std::tuple("<i8", 8, 1), {"<i4", 4, 1}, {"<u2", 2, 1}, {"<i2", 2, 1}, {"<i4", 4, 257}}) {
            std::string data;
            for (int i = 0; i < 48; ++i) {
                for (const size_t value : {100, 50, 20}) data += little(value * gain, count);
            }
            const Path path = scratch_.file("a.npy", npy(type, "6, 8, 3", data));
            QVERIFY2(to_texture(open_raster_stream(path, Purpose::Texture)->read(0))(0, 0) == cv::Vec3b(20, 50, 100),
                     type);
        }
    }
};

QTEST_APPLESS_MAIN(TaggedPicturesTest)
#include "tagged_pictures_test.moc"
