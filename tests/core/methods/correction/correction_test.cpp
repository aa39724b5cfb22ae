#include <QTest>

#include "core/base/stage_cache.h"
#include "core/methods/correction/correction.h"
#include "core/methods/correction/guided_fill.h"
#include "core/methods/detection/methods.h"
#include "core/methods/misalignment/bpr_options.h"
#include "core/scenes/demos.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

Detection verified(const Texture& texture, const DepthMap& depth) {
    StageCache cache;
    const FramePtr frame = frame_of(texture, depth);
    return verify({*frame, frame->first().depth, bpr_option_table().values(), cache}, {});
}

int count(const cv::Mat& mask) {
    return cv::countNonZero(mask);
}

/// Of a demo's pixels, those missing or more than 3 % off.
int errors(const DepthMap& depth, const DepthMap& truth) {
    return count((cv::abs(depth.inverse_depth() - truth.inverse_depth()) > 0.03 * truth.inverse_depth()) & truth.valid);
}

}  // namespace

class CorrectionTest : public QObject {
    Q_OBJECT

private slots:
    void an_aligned_square_is_left_alone() {
        const DepthMap depth = depth_of(square_levels());
        QCOMPARE(verified(square_texture(), depth).rate.bad_pixels, 0);
        QVERIFY(same_pixels(correct_depth(square_texture(), depth).depth.stored, depth.stored));
    }

    void a_shifted_square_is_found_and_mended() {
        // The larger picture is judged in every second row.
        for (const int tiles : {1, 4}) {
            const Texture texture = cv::repeat(square_texture(), tiles, tiles);
            const cv::Mat1f truth = cv::repeat(square_levels(), tiles, tiles);
            const DepthMap depth = depth_of(cv::repeat(square_levels({4, 3}), tiles, tiles));
            const cv::Mat1b wrong = depth.stored != truth, bad = verified(texture, depth).bad;
            QVERIFY(count(bad & wrong) > 0.8 * count(bad | wrong));
            QVERIFY(count(correct_depth(texture, depth).depth.stored != truth) < 0.1 * count(wrong));
        }
    }

    void the_demos_get_better() {
        for (const char* id : {"stereo", "sensor", "compressed"}) {
            const FramePtr frame = open_demo(id, {400, 300})->frame(0, {});
            const DepthMap& before = *frame->first().depth;
            const Correction after = correct_depth(*frame->first().texture, before);
            QVERIFY2(errors(after.depth, *frame->truth()) < 0.9 * errors(before, *frame->truth()), id);
            QVERIFY(same_pixels((after.depth.stored != before.stored) | ~before.valid, after.changed));
        }
    }

    void neither_unit_nor_threads_matter_and_holes_are_never_bad() {
        const FramePtr frame = open_demo("sensor", {320, 240})->frame(0, {});
        const Texture& texture = *frame->first().texture;
        const DepthMap& depth = *frame->first().depth;
        const Detection usual = verified(texture, depth);
        const cv::Mat1b changed = correct_depth(texture, depth).changed;
        QVERIFY(usual.rate.bad_pixels > 0);
        QCOMPARE(count(usual.bad & ~depth.valid), 0);
        QVERIFY(same_pixels(usual.confidence->values >= 0, depth.valid));

        DepthMap rescaled = depth;
        rescaled.encoding.scale *= 37;
        QVERIFY(count(verified(texture, rescaled).bad != usual.bad) <= usual.rate.bad_pixels / 100);
        cv::setNumThreads(1);
        QVERIFY(same_pixels(correct_depth(texture, depth).changed, changed));
        cv::setNumThreads(-1);

        const Correction idle = correct_depth(texture, depth, {.strength = 0, .fill_holes = false});
        QVERIFY(same_pixels(idle.depth.stored, depth.stored) && same_pixels(idle.depth.valid, depth.valid));
    }

    void sensitivity_flags_more_from_one_confidence() {
        const FramePtr frame = open_demo("stereo", {320, 240})->frame(0, {});
        StageCache cache;
        const auto low = verify({*frame, frame->first().depth, bpr_option_table().values(), cache}, {0});
        const auto high = verify({*frame, frame->first().depth, bpr_option_table().values(), cache}, {1});
        QVERIFY(low.confidence == high.confidence);
        QVERIFY(low.rate.bad_pixels < high.rate.bad_pixels);
        QCOMPARE(count(low.bad & ~high.bad), 0);
    }

    void a_hole_across_an_edge_is_divided_by_colour() {
        cv::Mat1b holed = square_levels();
        holed(cv::Rect(square.x - 5, 90, 30, 50)) = 0;
        const DepthMap filled =
            fill_by_colour(square_texture(), depth_of(holed, make_encoding(DepthKind::Disparity, 1, 8)));
        QVERIFY(same_pixels(filled.stored, cv::Mat1f(square_levels())));
    }

    void a_hole_in_a_plane_continues_it() {
        cv::Mat1f plane(60, 80);
        plane.forEach([](float& value, const int* at) { value = static_cast<float>(50 + 0.1 * at[0] + 0.05 * at[1]); });
        cv::Mat1f holed = plane.clone();
        holed(cv::Rect(30, 20, 15, 12)) = NAN;
        const DepthMap depth = depth_of(holed, make_encoding(DepthKind::Disparity));
        QVERIFY(cv::norm(fill_by_colour(Texture(plane.size(), {90, 90, 90}), depth).stored, plane, cv::NORM_INF) <
                0.01);
    }

    void any_size_and_kind_gives_a_valid_map() {
        for (const cv::Size size : {cv::Size(1, 1), {1, 37}, {37, 1}, {33, 5}, {259, 67}}) {
            for (const DepthKind kind :
                 {DepthKind::Depth, DepthKind::Disparity, DepthKind::Level, DepthKind::Relative}) {
                // Empty, half empty, and noise.
                for (const double highest : {1, 2, 256}) {
                    const DepthMap depth = depth_of(noise(size, CV_8U, 0, highest), make_encoding(kind, 1, 8));
                    const DepthMap after = correct_depth(noise(size, CV_8UC3, 0, 256), depth, {.strength = 1}).depth;
                    QVERIFY(cv::checkRange(after.stored));
                    QCOMPARE(count(after.valid), count(depth.valid) > 0 ? size.area() : 0);
                }
            }
        }
    }

    void it_stops_when_asked() {
        std::stop_source source;
        const Context context{source.get_token(), [&](double) { source.request_stop(); }};
        QVERIFY_THROWS_EXCEPTION(Cancelled, correct_depth(square_texture(), depth_of(square_levels({4, 0})), {},
                                                          built_in_verified_model(), context));
    }
};

QTEST_APPLESS_MAIN(CorrectionTest)
#include "correction_test.moc"
