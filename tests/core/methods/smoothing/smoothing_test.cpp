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
};

QTEST_GUILESS_MAIN(SmoothingTest)
#include "smoothing_test.moc"
