#include <QTest>

#include "core/methods/smoothing/smoothing.h"
#include "tests/support/blocks.h"

using namespace depthlens;
using namespace depthlens::test;

class SmoothingTest : public QObject {
    Q_OBJECT

private slots:
    void noise_goes_while_steps_and_holes_stay() {
        cv::Mat1f map = blocks_disparity() + noise(blocks_frame, CV_32F, -0.6, 0.6);
        map(square) = NAN;
        const DepthMap noisy = disparity_map(map), smooth = smoothed_within_surfaces(noisy, {});
        QVERIFY(same_pixels(smooth.valid, noisy.valid));
        // The mean of 25 or more values has at most a fifth of their error, which is 0.3.
        QCOMPARE_LT(cv::mean(cv::abs(smooth.values() - blocks_disparity()), smooth.valid)[0], 0.06);
        QCOMPARE_LT(share_wrong(smooth), 0.001);
    }

    void bands_of_rows_leave_no_seam() {
        const auto upside_down = [](const cv::Mat1f& map) {
            cv::Mat1f flipped;
            cv::flip(map, flipped, 0);
            return flipped;
        };
        const auto smoothed = [](const cv::Mat1f& map) {
            return smoothed_within_surfaces(disparity_map(map), {.least_step = 60}).values();
        };
        // The method favours neither up nor down, and upside down the map is cut elsewhere.
        const cv::Mat1f map = noise({50, 333}, CV_32F, 10, 30);
        QVERIFY(same_pixels(upside_down(smoothed(upside_down(map))), smoothed(map)));
    }
};

QTEST_GUILESS_MAIN(SmoothingTest)
#include "smoothing_test.moc"
