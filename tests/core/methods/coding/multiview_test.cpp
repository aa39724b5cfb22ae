#include <QTest>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "core/io/sources/multiview_source.h"
#include "core/io/writers/depth_file.h"
#include "core/io/writers/multiview_writer.h"
#include "core/methods/coding/multiview/format.h"
#include "core/methods/coding/multiview/unified_depth.h"
#include "core/methods/truth/view_fidelity.h"
#include "core/pipeline/open_input.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

constexpr int positions[] = {0, 1, -1};

Path encoded(const Scratch& scratch, const InputSpec& spec, const MultiviewOptions& options) {
    encode_multiview(*open_input(spec), options, scratch / "views.dlmv");
    return scratch / "views.dlmv";
}

void check_views(const FrameSource& decoded, int frames, double least_psnr) {
    QCOMPARE(decoded.frame_count(), frames);
    for (int index = frames - 1; index >= 0; --index) {
        const FramePtr frame = decoded.frame(index, {});
        QCOMPARE(frame->view(2).position, -1.0);
        for (int i = 0; i < 3; ++i) {
            const View original = layered_view(positions[i], index);
            const DepthMap& depth = *frame->views[i].depth;
            const double psnr = luma_psnr(*coding_record_of(*frame)->views[i].without_noise, *original.texture);
            QVERIFY2(psnr > least_psnr, qPrintable(QString::number(psnr)));
            QVERIFY(depth.encoding == original.depth->encoding);
            QVERIFY(cv::countNonZero(cv::abs(depth.values() - original.depth->values()) > 1) <
                    square_frame.area() / 100);
        }
    }
}

CodedRig rectified_pair() {
    return {{{}, {.position = 1}}};
}

}  // namespace

class MultiviewTest : public QObject {
    Q_OBJECT

private slots:
    void a_brighter_side_view_comes_back_brighter_and_an_unrelated_one_whole() {
        const Scratch scratch;
        const InputSpec spec = three_view_files(scratch, 1);
        scratch.image("b_color/0.png", *layered_view(1).texture + cv::Scalar::all(8));
        scratch.image("c_color/0.png", noise(square_frame, CV_8UC3, 0, 256));
        const FramePtr frame = open_multiview(encoded(scratch, spec, {}))->frame(0, {});
        QVERIFY(std::abs(cv::mean(*frame->view(1).texture)[1] - cv::mean(*layered_view(1).texture)[1] - 8) < 1);
        QVERIFY(cv::countNonZero(coding_record_of(*frame)->views[1].sent) < square_frame.area() / 10);
        QCOMPARE(cv::countNonZero(coding_record_of(*frame)->views[2].sent), square_frame.area());
    }

    void every_switch_gives_the_views_back() {
        const Scratch scratch;
        const InputSpec spec = three_view_files(scratch, 3);
        for (const MultiviewOptions& options : {MultiviewOptions{.qp = 22, .period = 2},
                                                {.qp = 22, .sides = SideCoding::Whole, .sharpens_depth = false},
                                                {.qp = 22,
                                                .sides = SideCoding::Disoccluded,
                                                .unifies_depth = true,
                                                .nonlinear = NonlinearUse::On,
                                                .block = 8}})
            check_views(*open_multiview(encoded(scratch, spec, options)), 3, 33);
    }

    void only_what_the_base_view_does_not_see_is_sent() {
        const Scratch scratch;
        const Path file = encoded(scratch, three_view_files(scratch, 1), {.qp = 16, .sides = SideCoding::Disoccluded});
        const cv::Mat1b sent = coding_record_of(*open_multiview(file)->frame(0, {}))->views[1].sent;
        // From the right, 20 - 4 columns of wall appear beside the square, and 4 at the picture's side.
        cv::Mat1b unseen(square_frame, 0), near_unseen;
        unseen({square.br().x - 20, square.y, 16, square.height}) = 255;
        unseen.colRange(316, 320) = 255;
        cv::dilate(unseen, near_unseen, cv::Mat1b::ones(5, 5));
        QVERIFY(cv::countNonZero(sent & unseen) > 0.9 * cv::countNonZero(unseen));
        QCOMPARE(cv::countNonZero(sent & ~near_unseen), 0);
    }

    void the_base_view_is_an_ordinary_video() {
        const Scratch scratch;
        MultiviewFile(encoded(scratch, three_view_files(scratch, 3), {.qp = 22, .period = 2}))
            .write_base_view(scratch / "base.hevc");
        const auto video = open_input({.texture = scratch / "base.hevc"});
        QCOMPARE(video->frame_count(), 3);
        QVERIFY(luma_psnr(*video->frame(2, {})->first().texture, *layered_view(0, 2).texture) > 38);
    }

    void unifying_mends_a_base_depth_that_the_side_view_knows_better() {
        CodecViews views;
        for (const int position : {0, 1})
            views.push_back({*layered_view(position).texture, layered_view(position).depth->values()});
        const cv::Rect wrong(140, 100, 30, 30);
        views[0].disparity(wrong) = 12;
        unify_depth(views, rectified_pair(), false);
        QVERIFY(cv::countNonZero(cv::abs(views[0].disparity(wrong) - 20) < 0.6) > 0.9 * wrong.area());
        QVERIFY(cv::countNonZero(cv::abs(views[1].disparity - layered_view(1).depth->values()) > 1) < 200);
    }

    void the_plain_mid_levels_are_half_pixels_and_the_smoothed_ones_are_not() {
        // A slanted wall, whose disparity is rounded to whole pixels.
        Texture first;
        cv::GaussianBlur(noise({160, 60}, CV_8UC3, 0, 256), first, {}, 1);
        cv::Mat2f places(first.size());
        cv::Mat1f rounded(first.size());
        for (int y = 0; y < first.rows; ++y) {
            for (int x = 0; x < first.cols; ++x) places(y, x) = cv::Vec2d(x + 2 + y / 12.0, y);
            rounded.row(y) = std::round(2 + y / 12.0);
        }
        Texture second;
        cv::remap(first, second, places, cv::noArray(), cv::INTER_CUBIC, cv::BORDER_REPLICATE);
        const auto share_on_half_pixels = [&](bool plain) {
            CodecViews views{{first, rounded.clone()}, {second, cv::Mat1f(first.size(), NAN)}};
            unify_depth(views, rectified_pair(), plain);
            const cv::Mat1f halves = 2 * views[0].disparity;
            return cv::mean(cv::abs(halves - cv::Mat1f(cv::Mat1i(halves))) < 1e-3)[0] / 255;
        };
        QVERIFY(share_on_half_pixels(true) > 0.99);
        QVERIFY(share_on_half_pixels(false) < 0.5);
    }

    void the_power_law_is_sent_with_the_gamma_of_its_qp() {
        const Scratch scratch;
        const InputSpec spec = three_view_files(scratch, 1);
        for (const auto& [qp, gamma] : {std::pair(22, 1.3), {40, 1.6}}) {
            const MultiviewFile file(
                encoded(scratch, spec, {.qp = qp, .nonlinear = NonlinearUse::On, .power_law = true}));
            const DepthCurve sent = file.group(0).views[0].curve();
            for (const double level : {40, 128, 200})
                QVERIFY(std::abs(sent.sample_of(level) - 255 * std::pow(level / 255, gamma)) < 1.5);
        }
    }

    void modelled_noise_has_the_strength_and_the_colour_of_the_real() {
        // Along rows, each value is 0.6 of the one before plus a new one; the right half is three times as strong.
        cv::Mat1f real(256, 256);
        cv::RNG(3).fill(real, cv::RNG::NORMAL, 0, 2 * std::sqrt(1 - 0.36));
        for (int x = 1; x < 256; ++x) real.col(x) += 0.6 * real.col(x - 1);
        real.colRange(128, 256) *= 3;
        const CodecView flat{Texture(256, 256), cv::Mat1f(256, 256, 0.F)};
        const cv::Mat1f made = noise_like(model_noise({real, real}, {flat, flat}, rectified_pair()), rectified_pair(),
                                          1, flat.disparity, 5);
        const cv::Mat1f left = made.colRange(0, 96), right = made.colRange(160, 256);
        QVERIFY(std::abs(cv::norm(left) / std::sqrt(96 * 256) - 2) < 0.1 &&
                std::abs(cv::norm(right) / std::sqrt(96 * 256) - 6) < 0.3);
        QVERIFY(std::abs(left.colRange(1, 96).dot(left.colRange(0, 95)) / left.dot(left) - 0.6) < 0.04);
        QVERIFY(std::abs(left.rowRange(1, 256).dot(left.rowRange(0, 255)) / left.dot(left)) < 0.04);
    }

    void the_noise_layer_puts_back_about_what_was_taken() {
        const Scratch scratch;
        const FramePtr frame =
            open_multiview(encoded(scratch, three_view_files(scratch, 5, 6), {.models_noise = true}))->frame(2, {});
        // Luma has 0.67 of the sigma of independent channels, and an average of five frames takes out 0.89 of that.
        const double sigma =
            cv::norm(luma_error(*frame->first().texture, *coding_record_of(*frame)->views[0].without_noise)) /
            std::sqrt(square_frame.area());
        QVERIFY2(std::abs(sigma - 6 * 0.67 * 0.89) < 0.6, qPrintable(QString::number(sigma)));
    }

    void a_cut_or_a_changed_byte_is_refused_by_name() {
        const Scratch scratch;
        const std::string whole = content_of(Path(TEST_DATA) / "version-1.dlmv");
        for (size_t place = 0; place < whole.size(); place += place < 300 ? 1 : 97) {
            std::string changed = whole;
            changed[place] ^= 0x10;
            for (const std::string& bytes : {whole.substr(0, place), changed})
                QVERIFY(refusal_of([&] { open_multiview(scratch.file("bad.dlmv", bytes)); }).contains("bad.dlmv"));
        }
        QVERIFY(
            refusal_of([&] { open_multiview(scratch.file("cut.dlmv", whole.substr(0, 900))); }).contains("cut short"));
        QVERIFY(refusal_of([&] {
                    open_multiview(scratch.file("new.dlmv", "DLMV\2" + whole.substr(5)));
                }).contains("version 2"));
    }

    void streams_that_belie_the_header_are_refused() {
        const Scratch scratch;
        const MultiviewFile file(Path(TEST_DATA) / "version-1.dlmv");
        MultiviewHeader header = file.header();
        header.size.width -= 2;
        header.frames = header.period;
        std::vector<uchar> bytes = multiview_file_start(header);
        for (const uchar byte : multiview_file_group(file.group(0), header, 0)) bytes.push_back(byte);
        write_file(scratch / "odd.dlmv", bytes);
        QVERIFY(refusal_of([&] {
                    open_multiview(scratch / "odd.dlmv")->frame(0, {});
                }).contains("odd.dlmv: it is damaged"));
    }

    void version_1_decodes_to_its_stored_pictures_data() {
        QTest::addColumn<QString>("name");
        for (const char* name : {"version-1-rectified", "version-1-calibrated"}) QTest::newRow(name) << name;
    }

    // Each picture holds what release 1.0.0 decoded: a row for each frame, and a column for each view.
    void version_1_decodes_to_its_stored_pictures() {
        QFETCH(QString, name);
        const std::string stem = TEST_DATA "/" + name.toStdString();
        const FrameSourcePtr decoded = open_multiview(stem + ".dlmv");
        const cv::Mat colours = cv::imread(stem + "-colour.png"),
                      depths = cv::imread(stem + "-depth.png", cv::IMREAD_UNCHANGED);
        // Processors round a few floating-point steps differently.
        const auto agree = [](const cv::Mat& now, const cv::Mat& stored) {
            return cv::norm(now, stored, cv::NORM_INF) <= 1 &&
                   cv::norm(now, stored, cv::NORM_L1) < 0.002 * static_cast<double>(now.total());
        };
        int pixels = 0;
        for (int index = 0; index < decoded->frame_count(); ++index) {
            const FramePtr frame = decoded->frame(index, {});
            cv::Rect cell({0, index * frame->size().height}, frame->size());
            for (const View& view : frame->views) {
                QVERIFY(agree(*view.texture, colours(cell)));
                QVERIFY(agree(integer_samples(*view.depth), depths(cell)));
                cell.x += cell.width;
                pixels += cell.area();
            }
        }
        QCOMPARE(pixels, colours.size().area());
    }

    void a_file_of_version_1_still_opens() {
        const FrameSourcePtr decoded = open_multiview(Path(TEST_DATA) / "version-1.dlmv");
        check_views(*decoded, 3, 30);
        QVERIFY(!coding_record_of(*decoded->frame(0, {}))->views[2].noise.empty());
    }
};

QTEST_APPLESS_MAIN(MultiviewTest)
#include "multiview_test.moc"
