#include <QTest>
#include <opencv2/imgcodecs.hpp>

#include "core/data/distance.h"
#include "core/drawing/sampling.h"
#include "core/io/formats/image_file.h"
#include "core/io/writers/depth_file.h"
#include "core/methods/truth/comparison.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

const DepthEncoding thirds = make_encoding(DepthKind::Disparity, 3, 8);

DepthMap row_of(const std::vector<float>& stored, const DepthEncoding& encoding) {
    return depth_of(cv::Mat(stored).t(), encoding);
}

}  // namespace

class ComparisonTest : public QObject {
    Q_OBJECT

private slots:
    void scores_match_a_case_worked_by_hand() {
        // Errors in pixels: 0, 1 (not wrong), -2, missing, and one where the truth is unknown.
        const Comparison comparison =
            compare_with_truth(row_of({30, 34, 24, 0, 99}, thirds), row_of({30, 31, 30, 30, 0}, thirds), {});
        const ErrorScores scores = error_scores(comparison);
        QCOMPARE(scores.pixels, 4);
        QCOMPARE(scores.pbmp, 0.5);
        QCOMPARE(scores.missing, 0.25);
        QVERIFY(std::abs(scores.mae - 1) < 1e-6 && std::abs(scores.rmse - std::sqrt(5.0 / 3)) < 1e-6);
        QCOMPARE(error_scores(comparison, {.rectangle = {2, 0, 9, 9}}).pbmp, 1.0);
        QCOMPARE(error_scores(comparison, {.mask = (cv::Mat1b(1, 5) << 255, 255, 255, 0, 0)}).pbmp, 1.0 / 3);

        const DetectorScores detector = detector_scores((cv::Mat1b(1, 5) << 255, 255, 255, 0, 255), comparison);
        QCOMPARE(std::tuple(detector.hits, detector.false_alarms, detector.misses), std::tuple(1, 2, 1));
    }

    void distances_are_judged_in_proportion() {
        const auto metres = make_encoding(DepthKind::Depth);
        QCOMPARE(
            cv::countNonZero(compare_with_truth(row_of({1.05F, 10.05F}, metres), row_of({1, 10}, metres), {}).wrong),
            1);
    }

    void other_kinds_are_converted_fitted_or_refused() {
        const DepthMap truth = row_of({2, 4, 5}, make_encoding(DepthKind::Depth));
        const DepthMap disparity = row_of({25, 12.5, 10}, make_encoding(DepthKind::Disparity));
        QVERIFY(error_scores(compare_with_truth(disparity, truth, {.fx = 500, .baseline = 0.1})).rmse < 1e-5);
        QVERIFY(
            error_scores(compare_with_truth(row_of({3, 0.5, 0}, make_encoding(DepthKind::Relative)), truth, {})).rmse <
            1e-4);
        QVERIFY(refusal_of([&] { compare_with_truth(disparity, truth, {}); }).contains("--truth-kind"));
    }

    void profile_and_histogram_read_the_values() {
        const cv::Mat1f values = (cv::Mat1f(3, 3) << 0, 1, 1, 1, NAN, 4, 4, 4, 4);
        const std::vector<cv::Point2d> profile = profile_along(values, {0, 0}, {2, 2});
        QVERIFY(profile.size() == 3 && std::isnan(profile[1].y));
        QCOMPARE(profile[2], cv::Point2d(std::sqrt(8.0), 4));
        QCOMPARE(histogram_of(values, bins_for(values, 100)),
                 (std::vector<cv::Point2d>{{0, 0.125}, {1, 0.375}, {2, 0}, {3, 0}, {4, 0.5}}));
    }

    void written_depth_keeps_its_encoding_and_never_turns_a_value_into_a_hole() {
        const Scratch scratch;
        const DepthMap depth = row_of({0, 0.3F, 1234.6F}, make_encoding(DepthKind::Depth, 1000, 16));
        for (const char* name : {"a.png", "a.pgm", "a.tif"}) {
            write_depth(scratch / name, depth);
            QVERIFY(same_pixels(cv::imread(scratch / name, cv::IMREAD_UNCHANGED), (cv::Mat1w(1, 3) << 0, 1, 1235)));
        }
        write_depth(scratch / "a.pfm", depth);
        const cv::Mat1f metres = cv::imread(scratch / "a.pfm", cv::IMREAD_UNCHANGED);
        QVERIFY(std::isinf(metres(0)));
        QCOMPARE(metres(2), 1.2346F);
        QVERIFY(refusal_of([&] {
                    write_depth(scratch / "b.png", row_of({1.5}, make_encoding(DepthKind::Depth)));
                }).contains(".pfm"));
    }
};

QTEST_APPLESS_MAIN(ComparisonTest)
#include "comparison_test.moc"
