#include <QTest>
#include <opencv2/imgproc.hpp>

#include "core/data/raster.h"
#include "core/io/meaning/raw_codes.h"
#include "core/io/sources/input.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

FramePtr first_frame(const InputSpec& spec) {
    return open_files(spec)->frame(0, {});
}

/// A floor from 1 to 4 m as a Kinect measures it, in steps of 0.00285 per metre.
cv::Mat1w kinect_floor(double scale) {
    cv::Mat1w stored(780, 40);
    stored.forEach([scale](ushort& value, const int* at) {
        value = cv::saturate_cast<ushort>(scale / (0.25 + 0.00285 * std::floor(at[0] / 3.0)));
    });
    return stored;
}

}  // namespace

class InputTest : public QObject {
    Q_OBJECT

private slots:
    void the_encoding_is_guessed_from_type_name_and_numbers() {
        const Scratch scratch;
        const auto guess = [&](const std::string& name, const cv::Mat& stored) {
            const DepthEncoding encoding = first_frame({.depth = scratch.image(name, stored)})->first().depth->encoding;
            return std::pair(encoding.kind, encoding.scale);
        };
        QCOMPARE(guess("a.png", square_levels()), std::pair(DepthKind::Level, 1.0));
        QCOMPARE(guess("disp2.png", square_levels()), std::pair(DepthKind::Disparity, 1.0));
        QCOMPARE(guess("disp_0.png", cv::Mat1w(4, 4, 7000)), std::pair(DepthKind::Disparity, 256.0));
        QCOMPARE(guess("a.png", kinect_floor(1000)), std::pair(DepthKind::Depth, 1000.0));
        QCOMPARE(guess("a.png", kinect_floor(5000)), std::pair(DepthKind::Depth, 5000.0));
        QCOMPARE(guess("a.pfm", cv::Mat1f(4, 4, 30.F)), std::pair(DepthKind::Disparity, 1.0));
        QCOMPARE(guess("depth.pfm", cv::Mat1f(4, 4, 3.F)), std::pair(DepthKind::Depth, 1.0));
        QCOMPARE(guess("a.tif", noise({9, 9}, CV_32F, -2, 2)), std::pair(DepthKind::Relative, 1.0));
    }

    void each_kind_has_its_own_missing_values() {
        const cv::Mat1f stored = (cv::Mat1f(1, 4) << 0, 5, NAN, INFINITY);
        const auto valid = [&](DepthKind kind, int bits) {
            return std::vector<uchar>(cv::Mat(depth_of(stored, make_encoding(kind, 1, bits)).valid / 255));
        };
        QCOMPARE(valid(DepthKind::Depth, 0), (std::vector<uchar>{0, 1, 0, 0}));
        QCOMPARE(valid(DepthKind::Disparity, 8), (std::vector<uchar>{0, 1, 0, 0}));
        QCOMPARE(valid(DepthKind::Disparity, 0), (std::vector<uchar>{1, 1, 0, 0}));
        QCOMPARE(valid(DepthKind::Level, 8), (std::vector<uchar>{1, 1, 0, 0}));
    }

    void swapped_bytes_are_noticed() {
        const Scratch scratch;
        const cv::Mat slope = kinect_floor(1000).t();
        cv::Mat swapped = slope.clone();
        swap_bytes(swapped);
        const FramePtr frame = first_frame({.depth = scratch.image("a.pgm", swapped)});
        QVERIFY(same_pixels(frame->first().depth->stored, depth_of(slope).stored));
        QVERIFY(frame->notes.at(0).find("swapped") != std::string::npos);
        QVERIFY(!looks_byte_swapped(slope));
    }

    void raw_kinect_codes_become_distances_unless_the_kind_is_given() {
        const Scratch scratch;
        InputSpec spec{.depth = scratch.image("a.pgm", (cv::Mat1w(1, 3) << 741, 917, 2047))};
        QVERIFY(same_pixels(first_frame(spec)->first().depth->stored,
                            (cv::Mat1f(1, 3) << 999, 2002, 0)));  // 351.3 m / (1092.5 - code)
        spec.overrides.kind = DepthKind::Depth;
        QCOMPARE(first_frame(spec)->first().depth->stored(0, 0), 741.F);
    }

    void a_smaller_map_of_the_same_shape_is_resampled_and_its_disparities_grow() {
        const Scratch scratch;
        const FramePtr frame = first_frame({.texture = scratch.image("c.png", square_texture()),
                                            .depth = scratch.image("disp.png", cv::Mat1b(120, 160, 10))});
        QCOMPARE(frame->size(), square_frame);
        QCOMPARE(frame->first().depth->value_at({5, 5}), 20.0);
        QVERIFY(frame->notes.front().find("160x120 to 320x240") != std::string::npos);
    }

    void unusable_depth_is_refused_with_a_remedy() {
        const Scratch scratch;
        InputSpec spec{.texture = scratch.image("c.png", square_texture()),
                       .depth = scratch.image("d.png", cv::Mat1b(100, 320, 10))};
        const QString misfit = refusal_of([&] { first_frame(spec); });
        QVERIFY(misfit.contains("d.png") && misfit.contains("320x100") && misfit.contains("320x240") &&
                misfit.contains("--stretch"));
        spec.stretch = true;
        QCOMPARE(first_frame(spec)->size(), square_frame);

        QVERIFY(refusal_of([&] {
                    first_frame({.depth = scratch.image("z.png", cv::Mat1w::zeros(5, 5))});
                }).contains("z.png: no pixel is valid"));
        cv::Mat mapped;
        cv::applyColorMap(square_levels(), mapped, cv::COLORMAP_JET);
        QVERIFY(refusal_of([&] { first_frame({.depth = scratch.image("jet.png", mapped)}); }).contains("colour map"));
    }
};

QTEST_APPLESS_MAIN(InputTest)
#include "input_test.moc"
