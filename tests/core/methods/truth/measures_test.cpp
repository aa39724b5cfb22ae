#include <QTest>

#include <numeric>

#include "core/methods/truth/measures.h"
#include "core/methods/truth/sparsification.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;
using enum Measure;

namespace {

DepthMap map_of(DepthKind kind, const cv::Mat1f& values) {
    return DepthMap::from_stored(values, make_encoding(kind));
}

DepthMap row_of(DepthKind kind, const std::vector<float>& values) {
    return map_of(kind, cv::Mat1f(values, true).t());
}

bool is_near(double value, double expected) {
    if (std::abs(value - expected) < 1e-5) return true;
    qWarning("%.8g is not %.8g", value, expected);
    return false;
}

bool is_lacking(const Reading& reading, std::string_view word) {
    return std::isnan(reading.value) && reading.why_not.find(word) != std::string_view::npos;
}

/// Of a row whose pixels are wrong where `wrong` is 1.
Sparsification sparsified(const std::vector<float>& doubt, const cv::Mat1f& wrong) {
    const cv::Mat1f truth(wrong.size(), 10.F);
    return sparsify(cv::Mat1f(doubt, true).t(), compare_with_truth(map_of(DepthKind::Disparity, truth + 5 * wrong),
                                                                   map_of(DepthKind::Disparity, truth), {}));
}

}  // namespace

class MeasuresTest : public QObject {
    Q_OBJECT

private slots:
    void distance_measures_match_a_case_worked_by_hand() {
        // Ratios of 1, 1.25, 1 / 1.6 and 2; then a missing pixel, and one without a truth.
        const Measures found = measure_against_truth(row_of(DepthKind::Depth, {2, 5, 5, 2, NAN, 3}),
                                                     row_of(DepthKind::Depth, {2, 4, 8, 1, 3, NAN}), {});
        QCOMPARE(found.fit, Fit::None);
        QVERIFY(is_near(found[AbsRel].value, (0.25 + 0.375 + 1) / 4));
        QVERIFY(is_near(found[DepthRmse].value, std::sqrt((1 + 9 + 1) / 4.0)));
        QVERIFY(is_near(found[Delta1].value, 0.2) && is_near(found[Delta2].value, 0.4) &&
                is_near(found[Delta3].value, 0.6));
        // Eigen et al.'s second form, which is over all pairs of pixels.
        const std::array logs{0.0, std::log(1.25), -std::log(1.6), std::log(2.0)};
        double sum = 0;
        for (const double a : logs) {
            for (const double b : logs) sum += (a - b) * (a - b);
        }
        QVERIFY(is_near(found[Silog].value, 100 * std::sqrt(sum / (2 * 16))));
        QVERIFY(is_lacking(found[Epe], "baseline"));
    }

    void disparity_measures_match_a_case_worked_by_hand() {
        // Errors of 1, 1.5, 2.5, 4 (4 % of the truth) and 4 (20 %); then a missing pixel.
        const Measures found = measure_against_truth(row_of(DepthKind::Disparity, {11, 8.5F, 12.5F, 104, 16, NAN}),
                                                     row_of(DepthKind::Disparity, {10, 10, 10, 100, 20, 10}), {});
        QVERIFY(is_near(found[Epe].value, 13 / 5.0) && is_near(found[D1].value, 2 / 6.0));
        QVERIFY(is_near(found[Bad1].value, 5 / 6.0) && is_near(found[Bad2].value, 4 / 6.0));
        QVERIFY(is_near(found[AbsRel].value, (1 / 11.0 + 1.5 / 8.5 + 2.5 / 12.5 + 4 / 104.0 + 4 / 16.0) / 5));
        QVERIFY(is_lacking(found[DepthRmse], "Metres"));
    }

    void a_camera_relates_metres_and_pixels() {
        Camera camera;
        camera.fx = 500;
        camera.baseline = 0.2;
        camera.disparity_offset = 10;
        camera.in_metres = true;
        // Z = 100 / (d + 10), so 40 px is 2 m and 15 px is 4 m.
        const DepthMap pixels = row_of(DepthKind::Disparity, {40}), metres = row_of(DepthKind::Depth, {4});
        for (const Measures& found :
             {measure_against_truth(pixels, metres, camera), measure_against_truth(metres, pixels, camera)})
            QVERIFY(is_near(found[Epe].value, 25) && is_near(found[DepthRmse].value, 2));
        QVERIFY(is_lacking(measure_against_truth(pixels, metres, {})[AbsRel], "fit"));
        QVERIFY(is_near(measure_against_truth(pixels, metres, {}, Fit::Scale)[AbsRel].value, 0));
        QVERIFY(is_lacking(measure_against_truth(metres, row_of(DepthKind::Relative, {4}), camera)[Silog], "relative"));
    }

    void a_scale_is_the_ratio_of_the_medians_within_the_region() {
        const DepthMap map = row_of(DepthKind::Depth, {1, 2, 4, 50, 7}),
                       truth = row_of(DepthKind::Depth, {2, 5, 7, 10, 900});
        const Region region{.rectangle = {0, 0, 4, 1}};
        const Measures fitted = measure_against_truth(map, truth, {}, Fit::Scale, region);
        QVERIFY(is_near(fitted[AbsRel].value, (0 + 1 / 5.0 + 1 / 7.0 + 9) / 4));  // the scale is 6 / 3
        QVERIFY(is_near(fitted[Silog].value, measure_against_truth(map, truth, {}, Fit::None, region)[Silog].value));
    }

    void a_relative_map_is_fitted_by_least_squares_in_inverse_depth() {
        const cv::Mat1f truth = noise({1, 500}, CV_32F, 1, 9, 1);
        const cv::Mat1f relative = 30 / truth - 7 + noise({1, 500}, CV_32F, -2, 2, 2);
        cv::Mat1d design, line;
        cv::hconcat(cv::Mat1d(relative), cv::Mat1d(500, 1, 1.0), design);
        const cv::Mat1d distance = truth;
        cv::solve(design, 1 / distance, line, cv::DECOMP_SVD);
        const double farthest = cv::norm(distance, cv::NORM_INF);
        const cv::Mat1d fitted = cv::min(cv::Mat1d(1 / (design * line)), farthest);

        const Measures found =
            measure_against_truth(map_of(DepthKind::Relative, relative), map_of(DepthKind::Depth, truth), {});
        QCOMPARE(found.fit, Fit::ScaleShift);
        QVERIFY(is_near(found[AbsRel].value, cv::mean(cv::abs(fitted - distance) / distance)[0]));
        QVERIFY(is_near(found[DepthRmse].value, cv::norm(fitted, distance) / std::sqrt(500)));
    }

    void boundary_f1_follows_the_outline_of_a_square() {
        const auto scene = [](cv::Rect square, float distance) {
            cv::Mat1f values(40, 40, 2.F);
            values(square) = distance;
            return map_of(DepthKind::Depth, values);
        };
        const cv::Rect square(10, 10, 20, 20);
        const auto f1 = [&](const DepthMap& map) {
            return measure_against_truth(map, scene(square, 1), {})[BoundaryF1].value;
        };
        QVERIFY(is_near(f1(scene(square, 1.5F)), 1));
        // Moved sideways, it keeps 15 of 20 steps of its top and of its bottom, and none of its sides.
        QVERIFY(is_near(f1(scene(square + cv::Point(5, 0), 1)), 2 * 0.75 / 4));
        // Half as wide, it has three true sides, and half of the true top and bottom.
        QVERIFY(is_near(f1(scene({10, 10, 10, 20}, 1)), 2 * 0.75 * 0.5 / (0.75 + 0.5)));
        // A step of 1.1 passes the first three of the ten ratios, which are also the weights.
        QVERIFY(is_near(f1(scene(square, 2 / 1.1F)), (3 * 1.05 + 3 * 0.2 / 9) / 11.5));
        QVERIFY(is_lacking(measure_against_truth(scene(square, 1), scene(square, 2), {})[BoundaryF1], "step"));
    }

    void an_empty_map_has_no_means_and_is_all_wrong() {
        for (const Fit fit : {Fit::None, Fit::Scale, Fit::ScaleShift}) {
            const Measures found = measure_against_truth(row_of(DepthKind::Disparity, {NAN, NAN}),
                                                         row_of(DepthKind::Disparity, {3, 4}), {}, fit);
            QVERIFY(is_lacking(found[AbsRel], "No pixel") && is_lacking(found[Silog], "No pixel"));
            QVERIFY(found[Bad2].value == 1 && found[Delta3].value == 0);
        }
    }

    void the_area_is_the_mean_error_of_the_most_trusted_pixels() {
        constexpr int count = 20000;
        const cv::Mat1f chance = noise({count, 1}, CV_32F, 0, 0.5, 1);
        const cv::Mat1f wrong = cv::Mat1b(noise({count, 1}, CV_32F, 0, 1, 2) < chance) / 255;
        std::vector<int> order(count);
        std::iota(order.begin(), order.end(), 0);
        std::ranges::sort(order, {}, [&](int i) { return chance(i); });
        const Sparsification found = sparsified({chance.begin(), chance.end()}, wrong);
        QCOMPARE(found.curve.size(), 100U);
        double errors = 0, area = 0;
        for (int kept = 1; kept <= count; ++kept) {
            errors += wrong(order[kept - 1]);
            area += errors / kept / count;
            if (kept == count / 4) QVERIFY(is_near(found.curve[24].error, errors / kept));
        }
        QCOMPARE_LT(std::abs(found.auc - area), 1e-4);
        QVERIFY(is_near(found.auc_random, errors / count) && is_near(found.curve.back().error, errors / count));
    }

    void ties_favour_no_order_and_a_perfect_confidence_is_optimal() {
        const cv::Mat1f first = (cv::Mat1f(1, 5) << 1, 0, 0, 0, NAN), last = (cv::Mat1f(1, 5) << 0, 0, 0, 1, NAN);
        for (const cv::Mat1f& wrong : {first, last}) QVERIFY(is_near(sparsified({7, 7, 7, 7, 7}, wrong).auc, 0.25));
        const double optimal = 0.25 + 0.75 * std::log(0.75);  // Hu and Mordohai's closed form
        const Sparsification perfect = sparsified({NAN, 1, 2, 2, 0}, first), worst = sparsified({0, 1, 1, 1, 1}, first);
        QVERIFY(is_near(perfect.auc, optimal) && is_near(perfect.auc_optimal, optimal));
        for (const Sparsification::Point& point : perfect.curve) QVERIFY(is_near(point.error, point.optimal));
        QVERIFY(is_near(worst.auc, 0.25 + 0.25 * std::log(4)));
        QVERIFY(is_near(mean_sparsification({perfect, {}, worst}).curve[49].error, (0 + 0.5) / 2));
    }
};

QTEST_GUILESS_MAIN(MeasuresTest)
#include "measures_test.moc"
