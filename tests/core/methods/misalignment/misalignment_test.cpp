#include <QTest>
#include <opencv2/imgproc.hpp>

#include "core/base/otsu.h"
#include "core/methods/misalignment/detection.h"
#include "core/methods/misalignment/explanation.h"
#include "core/methods/misalignment/hysteresis.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

class MisalignmentTest : public QObject {
    Q_OBJECT

private slots:
    void otsu_splits_between_the_modes() {
        // Between-class variance by hand: 1.59, 2.56, 2.63, 2.14, 0.87 for the splits after bins 0 to 4.
        QCOMPARE(otsu_split(std::vector{8, 7, 2, 6, 9, 4}), 2);
        QCOMPARE(otsu_split(std::vector{5, 0, 0, 0, 0, 5}), 2);
    }

    void a_clean_step_lies_between_two_pixels() {
        const EdgeSet edges = detect_texture_edges(square_texture(), {});
        QCOMPARE(edges.chains.size(), 1U);
        std::vector<float> crossings;
        for (const EdgePoint& point : edges.chains[0]) {
            if (point.pixel.y == 120) crossings.push_back(point.position.x);
        }
        std::sort(crossings.begin(), crossings.end());
        QCOMPARE(crossings.size(), 2U);
        QVERIFY(std::abs(crossings[0] - 99.5) < 0.05 && std::abs(crossings[1] - 219.5) < 0.05);
    }

    void the_gradient_in_bands_is_opencvs_over_the_whole_picture() {
        const cv::Mat picture = noise({67, 201}, CV_8UC3, 0, 256);
        cv::Mat blurred;
        cv::Mat3s dx, dy;
        cv::GaussianBlur(picture, blurred, {7, 7}, 1, 1, cv::BORDER_REPLICATE);
        cv::Sobel(blurred, dx, CV_16S, 1, 0, 3, 1, 0, cv::BORDER_REPLICATE);
        cv::Sobel(blurred, dy, CV_16S, 0, 1, 3, 1, 0, cv::BORDER_REPLICATE);
        const Gradient gradient =
            gradient_of(picture.size(), 1, {}, [&](cv::Range rows) { return picture.rowRange(rows); });
        std::vector<int> histogram(101);
        for (int i = 0; i < static_cast<int>(picture.total()); ++i) {
            int strongest = 0;
            for (int c = 0; c < 3; ++c) strongest = std::max(strongest, dx(i)[c] * dx(i)[c] + dy(i)[c] * dy(i)[c]);
            QCOMPARE(cv::Vec2i(gradient.values(i)).dot(gradient.values(i)), strongest);
            ++histogram[std::min(100, static_cast<int>(std::sqrt(strongest)))];
        }
        QCOMPARE(gradient.histogram(100, {}), histogram);
    }

    void linked_peaks_are_opencvs_canny_edges() {
        for (const cv::Size size : {cv::Size(203, 131), cv::Size(1, 70), cv::Size(70, 1)}) {
            const cv::Mat picture = noise(size, CV_8UC3, 0, 256);
            const Gradient gradient = gradient_of(size, 1, {}, [&](cv::Range rows) { return picture.rowRange(rows); });
            cv::Mat1b expected;
            std::array<cv::Mat, 2> parts;
            cv::split(gradient.values, parts.data());
            cv::Canny(parts[0], parts[1], expected, 60.5, 130, true);
            QVERIFY(cv::countNonZero(expected) > 0);
            QVERIFY(same_pixels(linked_peaks(gradient, 60.5, 130), expected));
        }
    }

    void an_edge_of_hue_alone_is_found() {
        Texture texture(60, 60, cv::Vec3b(0, 0, 196));
        texture.colRange(30, 60).setTo(cv::Scalar(0, 100, 0));  // the same luma
        QCOMPARE(cv::countNonZero(detect_texture_edges(texture, {}).mask()), 60);
    }

    void aligned_edges_match_and_give_no_bad_pixel() {
        const Misalignment found = find_misalignment(square_texture(), depth_of(square_levels()));
        QVERIFY(found.pairs.size() >= 16);
        QCOMPARE(cv::countNonZero(found.bad), 0);
    }

    void a_shift_flags_the_pixels_that_it_made_wrong_data() {
        QTest::addColumn<QPoint>("shift");
        for (const QPoint shift : {QPoint(4, 0), QPoint(-4, 0), QPoint(0, 6), QPoint(5, -5)})
            QTest::addRow("%d,%d", shift.x(), shift.y()) << shift;
    }

    void a_shift_flags_the_pixels_that_it_made_wrong() {
        QFETCH(QPoint, shift);
        const cv::Mat1b levels = square_levels({shift.x(), shift.y()});
        const cv::Mat1b wrong = levels != square_levels();
        const cv::Mat1b bad = find_misalignment(square_texture(), depth_of(levels)).bad;
        QVERIFY(cv::countNonZero(bad & wrong) > 0.88 * cv::countNonZero(bad | wrong));
    }

    void a_shift_beyond_half_the_window_is_not_found() {
        const DepthMap depth = depth_of(square_levels({10, 10}));
        QVERIFY(cv::countNonZero(find_misalignment(square_texture(), depth, {.window = 15}).bad) < 300);
        QVERIFY(cv::countNonZero(find_misalignment(square_texture(), depth, {.window = 23}).bad) > 3000);
    }

    void patterns_outside_the_search_window_are_not_flagged() {
        Texture texture = square_texture();
        for (int x = 110; x < 208; x += 8) texture(cv::Rect(x, 70, 4, 100)).setTo(cv::Scalar(20, 20, 120));
        QCOMPARE(cv::countNonZero(find_misalignment(texture, depth_of(square_levels())).bad), 0);
    }

    void the_kind_and_unit_of_the_depth_do_not_matter() {
        cv::Mat1f levels;
        square_levels({3, 2}).convertTo(levels, CV_32F);
        const cv::Mat1b expected = find_misalignment(square_texture(), depth_of(levels)).bad;
        QVERIFY(cv::countNonZero(expected) > 500);
        for (const DepthMap& depth : {depth_of(levels * 256, make_encoding(DepthKind::Disparity, 256, 16)),
                                      depth_of(levels / 1000 - 3, make_encoding(DepthKind::Relative)),
                                      depth_of(400000 / levels, make_encoding(DepthKind::Depth, 5000, 16))}) {
            QVERIFY(same_pixels(find_misalignment(square_texture(), depth).bad, expected));
        }
    }

    void a_holes_rim_is_no_edge_and_a_missing_pixel_is_never_bad() {
        cv::Mat1b disparity = square_levels({4, 0});
        const auto encoding = make_encoding(DepthKind::Disparity, 1, 8);
        const cv::Mat1b without_holes = detect_depth_edges(depth_of(disparity, encoding), {}).mask();
        cv::circle(disparity, {160, 120}, 30, 0, cv::FILLED);
        disparity(cv::Rect(0, 0, 50, 40)) = 0;
        disparity(cv::Rect(101, 100, 3, 30)) = 0;  // a shadow beside the near square
        const Misalignment found = find_misalignment(square_texture(), depth_of(disparity, encoding));
        QVERIFY(same_pixels(found.depth_edges().mask(), without_holes));
        QCOMPARE(cv::countNonZero(found.bad & (disparity == 0)), 0);
    }

    void constant_sloping_and_tiny_maps_have_no_bad_pixels() {
        cv::Mat1b slope(square_frame);
        slope.forEach([](uchar& level, const int* at) { level = static_cast<uchar>(at[0] / 3); });
        for (const cv::Mat1b& levels : {cv::Mat1b(square_frame, 7), slope}) {
            QVERIFY(find_misalignment(square_texture(), depth_of(levels)).depth_edges().chains.empty());
        }
        for (const cv::Size size : {cv::Size(1, 1), cv::Size(1, 4), cv::Size(40, 1)}) {
            const Misalignment found =
                find_misalignment(noise(size, CV_8UC3, 0, 255), depth_of(noise(size, CV_8U, 0, 255, 2)));
            QCOMPARE(found.bad.size(), size);
            QVERIFY(found.pairs.empty());
        }
    }

    void rates_follow_equations_12_and_13() {
        cv::Mat1b bad = cv::Mat1b::zeros(10, 20), boundary = bad.clone();
        bad.row(2) = 255;
        boundary(cv::Rect(0, 0, 5, 4)) = 255;
        const BadPointRate rate = bad_point_rate(bad, boundary, cv::Mat1b(bad.size(), 255));
        QCOMPARE(rate.bad_pixels, 20);
        QCOMPARE(rate.all, 0.1);
        QCOMPARE(rate.boundary, 0.25);
    }

    void a_map_without_a_measurement_has_no_rate() {
        const cv::Mat1b none = cv::Mat1b::zeros(10, 20);
        const BadPointRate rate = bad_point_rate(none, ~none, none);
        QVERIFY(std::isnan(rate.all) && std::isnan(rate.boundary));
    }

    void every_pair_is_explained_by_its_winner() {
        const Misalignment found = find_misalignment(square_texture(), depth_of(square_levels({4, 0})));
        for (int pair = 0; pair < std::ssize(found.pairs); ++pair) {
            QCOMPARE(found.pair_near(found.middle_of(pair), 2), pair);
            QVERIFY(explain_pair(found, pair, MatchingStep::Fine).candidates.at(0).target ==
                    found.pairs[pair].match.target);
            QVERIFY(explain_pair(found, pair, MatchingStep::Coarse).candidates.at(0).similarity.overall() > 0.125);
        }
        QVERIFY(std::abs(found.pairs[found.worst_pairs(1).at(0)].mean_width - 4) < 0.1);
    }
};

QTEST_APPLESS_MAIN(MisalignmentTest)
#include "misalignment_test.moc"
