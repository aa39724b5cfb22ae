#include <QTest>
#include <opencv2/imgproc.hpp>

#include "core/methods/sharpening/sharpening.h"
#include "tests/support/blocks.h"

using namespace depthlens;
using namespace depthlens::test;

class SharpeningTest : public QObject {
    Q_OBJECT

private slots:
    void a_blurred_step_becomes_the_step_again() {
        cv::Mat1f step(300, 60, 10.F), ramp;
        step.rowRange(96, 200) = 30;
        cv::blur(step, ramp, {1, 5});
        QCOMPARE(cv::norm(ramp, step, cv::NORM_INF), 8.0);
        QCOMPARE_LT(cv::norm(with_sharp_steps(disparity_map(ramp), {}).values(), step, cv::NORM_INF), 1e-4);
    }

    void a_slope_stays_a_slope() {
        cv::Mat1f slope(40, 100);
        for (int x = 0; x < slope.cols; ++x) slope.col(x) = 10 + x;
        // At the border a slope has nowhere to rise to, and so looks like a step.
        const cv::Range inner(12, 88);
        const cv::Mat1f sharp = with_sharp_steps(disparity_map(slope), {}).values();
        QVERIFY(same_pixels(sharp.colRange(inner), slope.colRange(inner)));
    }

    void bands_of_rows_leave_no_seam() {
        cv::Mat1f map;
        cv::resize(noise({15, 60}, CV_32F, 10, 30), map, {100, 700}, 0, 0, cv::INTER_LINEAR);
        const cv::Mat1f sharp = with_sharp_steps(disparity_map(map), {.radius = 2}).values();
        QVERIFY(!same_pixels(sharp, map));
        // The method favours no direction, and on its side the map is cut elsewhere.
        const cv::Mat1f turned = with_sharp_steps(disparity_map(map.t()), {.radius = 2}).values();
        QVERIFY(same_pixels(turned.t(), sharp));
    }
};

QTEST_GUILESS_MAIN(SharpeningTest)
#include "sharpening_test.moc"
