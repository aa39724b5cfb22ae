#include <QTest>
#include <opencv2/imgproc.hpp>

#include "core/geometry/stretching.h"
#include "core/methods/upsampling/upsampling.h"
#include "tests/support/blocks.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

DepthMap small_blocks(int factor, int interpolation) {
    cv::Mat1f small;
    cv::resize(blocks_disparity(), small, blocks_frame / factor, 0, 0, interpolation);
    return disparity_map(small / factor);
}

DepthMap sparse_blocks(const cv::Mat1b& measured) {
    return disparity_map(blocks_disparity().setTo(NAN, ~measured));
}

}  // namespace

class UpsamplingTest : public QObject {
    Q_OBJECT

private slots:
    void small_depth_takes_the_colours_edges() {
        for (const int interpolation : {cv::INTER_AREA, cv::INTER_NEAREST_EXACT}) {
            for (const int factor : {4, 8}) {
                const DepthMap small = small_blocks(factor, interpolation),
                               large = upsample_by_colour(blocks_texture(), small);
                QCOMPARE(cv::countNonZero(large.valid), blocks_frame.area());
                QVERIFY(share_wrong(large) < 0.35 * share_wrong(stretched(small, blocks_frame)));
            }
        }
    }

    void a_plane_stays_a_plane_under_any_print() {
        // 1 / Z is linear in the pixel, and a small pixel's middle lies at 7.5 x + 3.25 of the large ones.
        cv::Mat1f metres(24, 32);
        metres.forEach(
            [](float& z, const int* at) { z = static_cast<float>(1 / (0.5 + 0.001 * (7.5 * at[1] + 3.25))); });
        const DepthMap large =
            upsample_by_colour(noise({240, 180}, CV_8UC3, 0, 256), depth_of(metres, make_encoding(DepthKind::Depth)));
        for (int x = 8; x < 232; ++x) QVERIFY(std::abs(large.inverse_depth_at({x, 90}) - (0.5 + 0.001 * x)) < 0.0005);
    }

    void holes_stay_holes() {
        DepthMap small = small_blocks(8, cv::INTER_AREA);
        small.valid(cv::Rect(10, 10, 5, 4)) = 0;
        cv::Mat1b expected(blocks_frame, 255);
        expected(cv::Rect(80, 80, 40, 32)) = 0;
        QVERIFY(same_pixels(upsample_by_colour(blocks_texture(), small).valid, expected));
    }

    void scan_lines_are_completed_but_not_the_sky_above_them() {
        cv::Mat1b measured = cv::Mat1b::zeros(blocks_frame);
        for (int y = 100; y < measured.rows; y += 6) {
            for (int x = y % 4; x < measured.cols; x += 3) measured(y, x) = 255;
        }
        measured(cv::Rect(200, 200, 60, 60)) = 255;  // as the cars are in KITTI
        const DepthMap sparse = sparse_blocks(measured);
        const DepthMap dense = complete_by_colour(blocks_texture(), sparse, sparse_spacing(measured).value_or(NAN));
        QCOMPARE(cv::countNonZero(dense.valid.rowRange(0, 100)), 0);
        QVERIFY(cv::mean(dense.valid.rowRange(100, measured.rows))[0] > 0.99 * 255);
        QCOMPARE(cv::countNonZero((dense.stored != sparse.stored) & measured), 0);
        QVERIFY(share_wrong(dense) < 0.01);
    }

    void a_map_that_is_mostly_one_hole_is_not_sparse() {
        cv::Mat1b measured = cv::Mat1b::zeros(blocks_frame);
        measured(square) = 255;
        QVERIFY(!sparse_spacing(measured));
        QVERIFY(sparse_spacing(noise(blocks_frame, CV_8U, 0, 100) == 0).value_or(0) > 5);
    }

    void any_size_is_taken() {
        for (const cv::Size size : {cv::Size(1, 1), {1, 5}, {3, 2}}) {
            const DepthMap large =
                upsample_by_colour(noise(size * 7, CV_8UC3, 0, 256), depth_of(noise(size, CV_8U, 1, 256)));
            QVERIFY(cv::checkRange(large.stored, true, nullptr, 0.9, 255.1));
        }
    }
};

QTEST_APPLESS_MAIN(UpsamplingTest)
#include "upsampling_test.moc"
