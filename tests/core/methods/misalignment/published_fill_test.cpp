#include <QTest>

#include <cmath>

#include "core/methods/misalignment/joint_bilateral.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

class PublishedFillTest : public QObject {
    Q_OBJECT

private slots:
    void one_pass_is_equation_14_over_the_measured_pixels() {
        const Texture texture = noise({40, 30}, CV_8UC3, 100, 130);
        cv::Mat1f stored = noise(texture.size(), CV_32F, 10, 50, 2);
        stored(cv::Rect(10, 5, 20, 20)) = NAN;
        const DepthMap depth = depth_of(stored, make_encoding(DepthKind::Disparity));
        const DepthMap filled = fill_bilaterally(texture, depth, {}, {3, 2, 12, Average::Mean, Spread::Once});
        QCOMPARE(cv::countNonZero(~filled.valid), 14 * 14);
        for (const cv::Point p : {cv::Point(10, 5), {12, 15}, {20, 22}}) {
            double sum = 0, weights = 0;
            for (int i = 0; i < 49; ++i) {
                const cv::Point q = p + cv::Point(i % 7 - 3, i / 7 - 3);
                if (!depth.valid(q)) continue;
                const double weight =
                    std::exp(-(q - p).dot(q - p) / 8.0 - cv::norm(texture(p), texture(q), cv::NORM_L2SQR) / 288);
                sum += weight * stored(q);
                weights += weight;
            }
            QVERIFY(std::abs(filled.stored(p) - sum / weights) < 1e-3);
        }
    }
};

QTEST_GUILESS_MAIN(PublishedFillTest)
#include "published_fill_test.moc"
