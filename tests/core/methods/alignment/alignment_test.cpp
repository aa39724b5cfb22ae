#include <QTest>
#include <opencv2/imgproc.hpp>

#include "core/methods/alignment/lag.h"
#include "tests/support/blocks.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

ColourAndDepth pair_with(const cv::Mat1f& disparity, const Texture& texture = blocks_texture()) {
    return {std::make_shared<Texture>(texture), std::make_shared<DepthMap>(disparity_map(disparity))};
}

Alignment alignment_of(const ColourAndDepth& pair) {
    return find_alignment({&pair, 1});
}

double lag_found(double lag, double speed, cv::Point2d shift = {}) {
    Excerpt frames;
    for (int i = -7; i < 7; ++i)
        frames.push_back(pair_with(blocks_disparity({.shift = shift, .time = speed * (i - lag)}),
                                   blocks_texture({.time = speed * i})));
    return find_lag({&frames, 1});
}

}  // namespace

class AlignmentTest : public QObject {
    Q_OBJECT

private slots:
    void it_undoes_what_the_sensor_did_over_the_whole_range() {
        for (const BlocksSight& sight : std::vector<BlocksSight>{{.shift = {3, -2}},
                                                                 {.shift = {-40, 22}},
                                                                 {.scale = 1 / 1.55},
                                                                 {.shift = {8, 5}, .scale = 1 / 0.65},
                                                                 {.turn = 2},
                                                                 {.shift = {-6, 3}, .parallax = 0.3}}) {
            const ColourAndDepth pair = pair_with(blocks_disparity(sight));
            const Alignment found = alignment_of(pair);
            QCOMPARE(found.outcome, Alignment::Outcome::Found);
            QVERIFY(std::abs(found.motion.scale * sight.scale - 1) < 0.006);
            QVERIFY(std::abs(found.motion.turn * 180 / CV_PI + sight.turn) < 0.2);
            QVERIFY(share_wrong(*pair.depth) > 0.03);
            QVERIFY(share_wrong(moved_depth(*pair.depth, found.motion)) < 0.015);
        }
    }

    void the_offset_is_the_length_of_the_shift_to_within_its_uncertainty() {
        const Alignment found = alignment_of(pair_with(blocks_disparity({.shift = {12, -5}})));
        QVERIFY(found.uncertainty < 0.5 && std::abs(found.offset - 13) < std::max(0.2, 3 * found.uncertainty));
    }

    void registered_depth_is_left_be() {
        const Alignment found = alignment_of(pair_with(blocks_disparity()));
        QVERIFY(found.outcome == Alignment::Outcome::Found && found.motion.is_identity());
    }

    void a_round_outline_is_shifted_and_never_turned() {
        Texture texture(blocks_frame, cv::Vec3b(50, 50, 50));
        cv::Mat1f disparity(blocks_frame, 5.F);
        cv::circle(texture, {200, 170}, 120, {200, 200, 200}, cv::FILLED);
        cv::circle(disparity, {206, 170}, 120, 30, cv::FILLED);
        const Alignment found = alignment_of(pair_with(disparity, texture));
        QCOMPARE(found.motion.turn, 0.0);
        QCOMPARE_LT(cv::norm(found.motion.moved({206, 170}, 30, blocks_frame) - cv::Point2d(200, 170)), 0.5);
    }

    void it_cannot_tell_without_edges_or_with_those_of_another_scene() {
        QCOMPARE(alignment_of(pair_with(cv::Mat1f(blocks_frame, 9.F))).outcome, Alignment::Outcome::TooFewEdges);
        QCOMPARE(alignment_of(pair_with(blocks_disparity(), Texture(blocks_frame, cv::Vec3b(90, 90, 90)))).outcome,
                 Alignment::Outcome::TooFewEdges);
        const Alignment other = alignment_of(pair_with(blocks_disparity({.seed = 77})));
        QVERIFY(other.outcome == Alignment::Outcome::NoMatch && other.motion.is_identity());
    }

    void a_lag_is_found_with_its_sign_also_where_the_depth_is_out_of_place() {
        QVERIFY(std::abs(lag_found(0, 1)) < 0.2);
        QVERIFY(std::abs(lag_found(-1.5, 1) + 1.5) < 0.3);
        QVERIFY(std::abs(lag_found(3, 1, {9, -4}) - 3) < 0.3);
    }

    void a_still_scene_has_no_lag_to_find() { QVERIFY(std::isnan(lag_found(2, 0))); }
};

QTEST_GUILESS_MAIN(AlignmentTest)
#include "alignment_test.moc"
