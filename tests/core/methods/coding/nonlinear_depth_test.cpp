#include <QTest>

#include "core/methods/coding/nonlinear_depth.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

class NonlinearDepthTest : public QObject {
    Q_OBJECT

private slots:
    void the_table_has_the_standards_values() {
        const LevelTable table = decode_table({10, 19, 24, 27, 26, 22, 13});
        for (const auto& [sample, level] :
             {std::pair(0, 0), {1, 2}, {32, 61}, {64, 109}, {128, 180}, {192, 226}, {254, 255}})
            QCOMPARE(table[sample], level);
        QVERIFY(encode_table({10, 19, 24, 27, 26, 22, 13}) == decode_table({-10, -19, -24, -27, -26, -22, -13}));
        for (int i = 0; i < 256; ++i) QCOMPARE(decode_table({0, 0})[i], i);
    }

    void nodes_that_do_not_increase_are_refused() {
        QVERIFY(refusal_of([] { decode_table({31, 0, 0, 0, 0, 0, 0}); }).contains("node 1 at 0"));
        QVERIFY(refusal_of([] { decode_table({30, 0, 0, 0, 0, 0, 0}); }).isEmpty());
        QVERIFY(refusal_of([] { encode_table({30, -2, 0, 0, 0, 0, 0}); }).contains("level 61"));
        QVERIFY(refusal_of([] { deviations_from(std::vector{1.5}); }).contains("whole"));
    }

    void the_fit_gives_the_thesis_vector() {
        const Deviations published{2,  4,  7,  8,  10, 12, 14, 16, 17, 19, 20, 21, 22, 23, 24, 25, 26, 26, 27, 27,
                                   27, 27, 27, 27, 26, 26, 25, 24, 23, 22, 20, 19, 17, 15, 13, 11, 9,  6,  3};
        const Deviations fitted = fit_deviations({DepthLaw::Exponential, 1.8}, 39);
        for (size_t i = 0; i < published.size(); ++i) QVERIFY(std::abs(fitted.at(i) - published[i]) <= 1);
    }

    void any_fit_makes_both_tables() {
        for (const DepthCurve& curve :
             {DepthCurve{DepthLaw::Exponential, 5}, {DepthLaw::Power, 3}, {DepthLaw::Power, 0.5}}) {
            for (int count = 1; count <= most_deviations; ++count) {
                const Deviations fitted = fit_deviations(curve, count);
                QCOMPARE(refusal_of([&] { return encode_table(fitted) == decode_table(fitted); }), "");
            }
        }
    }

    void the_laws_follow_their_formulas_both_ways() {
        const DepthCurve exponential{DepthLaw::Exponential, 1.8}, power{DepthLaw::Power, 1.6};
        QCOMPARE(exponential.sample_of(102), -255 * std::log(1 - 0.4 * (1 - std::exp(-1.8))) / 1.8);
        QCOMPARE(power.sample_of(102), 255 * std::pow(0.4, 1.6));
        const cv::Mat1f levels = cv::Mat1b(noise({40, 30}, CV_8U, 20, 256));
        for (const DepthCurve& curve : {exponential, power, {DepthLaw::Vector, 1, {10, 19, 10}}})
            QVERIFY(cv::norm(curve.levels_of(curve.samples_of(levels, 10)), levels, cv::NORM_INF) < 0.4);
    }
};

QTEST_APPLESS_MAIN(NonlinearDepthTest)
#include "nonlinear_depth_test.moc"
