#include <QTest>

#include <opencv2/imgproc.hpp>

#include "core/base/files.h"
#include "core/base/stage_cache.h"
#include "core/methods/correction/correction.h"
#include "core/methods/correction/guided_fill.h"
#include "core/methods/detection/methods.h"
#include "core/methods/misalignment/bpr_options.h"
#include "core/scenes/demos.h"
#include "core/scenes/exact_depth.h"
#include "core/scenes/faults.h"
#include "core/scenes/ray_tracer.h"
#include "tests/support/blocks.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

Detection verified(const Texture& texture, const DepthMap& depth) {
    StageCache cache;
    const FramePtr frame = frame_of(texture, depth);
    return *verify({*frame, frame->first().depth, bpr_option_table().values(), cache}, {}).detection;
}

DepthMap corrected(const Texture& texture, const DepthMap& depth, const AutoOptions& options = {}) {
    return correct_depth({texture, depth}, options).depth;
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
        QVERIFY(same_pixels(corrected(square_texture(), depth).stored, depth.stored));
    }

    void a_shifted_square_is_found_and_mended() {
        // The larger picture is judged in every second row.
        for (const int tiles : {1, 4}) {
            const Texture texture = cv::repeat(square_texture(), tiles, tiles);
            const cv::Mat1f truth = cv::repeat(square_levels(), tiles, tiles);
            const DepthMap depth = depth_of(cv::repeat(square_levels({4, 3}), tiles, tiles));
            const cv::Mat1b wrong = depth.stored != truth, bad = verified(texture, depth).bad;
            QVERIFY(count(bad & wrong) > 0.8 * count(bad | wrong));
            QVERIFY(count(corrected(texture, depth).stored != truth) < 0.1 * count(wrong));
        }
    }

    void the_demos_get_better() {
        for (const char* id : {"stereo", "sensor", "compressed"}) {
            const FramePtr frame = open_demo(id, {400, 300})->frame(0, {});
            const DepthMap& before = *frame->first().depth;
            const DepthMap after = corrected(*frame->first().texture, before, {.fill_holes = AutoOptions::Fill::All});
            QVERIFY2(errors(after, *frame->truth()) < 0.9 * errors(before, *frame->truth()), id);
        }
    }

    void neither_unit_nor_threads_matter_and_holes_are_never_bad() {
        const FramePtr frame = open_demo("sensor", {320, 240})->frame(0, {});
        const Texture& texture = *frame->first().texture;
        const DepthMap& depth = *frame->first().depth;
        const Detection usual = verified(texture, depth);
        const cv::Mat1f mended = corrected(texture, depth).stored;
        QVERIFY(usual.rate.bad_pixels > 0);
        QCOMPARE(count(usual.bad & ~depth.valid), 0);
        QVERIFY(same_pixels(usual.confidence->values >= 0, depth.valid));

        DepthMap rescaled = depth;
        rescaled.encoding.scale *= 37;
        QVERIFY(count(verified(texture, rescaled).bad != usual.bad) <= usual.rate.bad_pixels / 100);
        cv::setNumThreads(1);
        QVERIFY(same_pixels(corrected(texture, depth).stored, mended));
        cv::setNumThreads(-1);

        const DepthMap idle = corrected(texture, depth, {.strength = 0, .fill_holes = AutoOptions::Fill::No});
        QVERIFY(same_pixels(idle.stored, depth.stored) && same_pixels(idle.valid, depth.valid));
    }

    void sensitivity_flags_more_from_one_confidence() {
        const FramePtr frame = open_demo("stereo", {320, 240})->frame(0, {});
        StageCache cache;
        const auto low =
            *verify({*frame, frame->first().depth, bpr_option_table().values(), cache}, {.sensitivity = 0}).detection;
        const auto high =
            *verify({*frame, frame->first().depth, bpr_option_table().values(), cache}, {.sensitivity = 1}).detection;
        QVERIFY(low.confidence == high.confidence);
        QVERIFY(low.rate.bad_pixels < high.rate.bad_pixels);
        QCOMPARE(count(low.bad & ~high.bad), 0);
    }

    void a_hole_across_an_edge_is_divided_by_colour() {
        cv::Mat1b holed = square_levels();
        holed(cv::Rect(square.x - 5, 90, 30, 50)) = 0;
        const DepthMap filled =
            fill_by_colour(square_texture(), depth_of(holed, make_encoding(DepthKind::Disparity, 1, 8)), holed == 0);
        QVERIFY(same_pixels(filled.stored, cv::Mat1f(square_levels())));
    }

    void a_hole_in_a_plane_continues_it() {
        cv::Mat1f plane(60, 80);
        plane.forEach([](float& value, const int* at) { value = static_cast<float>(50 + 0.1 * at[0] + 0.05 * at[1]); });
        cv::Mat1f holed = plane.clone();
        holed(cv::Rect(30, 20, 15, 12)) = NAN;
        const DepthMap depth = depth_of(holed, make_encoding(DepthKind::Disparity));
        QVERIFY(cv::norm(fill_by_colour(Texture(plane.size(), {90, 90, 90}), depth, ~depth.valid).stored, plane,
                         cv::NORM_INF) < 0.01);
    }

    /// The medians that smooth a fill are taken tile by tile, and must not show where the tiles meet.
    void a_fill_does_not_depend_on_where_its_hole_lies() {
        const cv::Mat1f rough = noise({60, 60}, CV_32F, 50, 51);
        const Texture colours = noise(rough.size(), CV_8UC3, 0, 255);
        const cv::Rect hole(20, 20, 20, 20);
        const auto filled_at = [&](cv::Point corner) {
            cv::Mat1f values(140, 140, 50.5F);
            Texture texture(values.size(), {90, 90, 90});
            rough.copyTo(values(cv::Rect(corner, rough.size())));
            colours.copyTo(texture(cv::Rect(corner, rough.size())));
            values(hole + corner) = NAN;
            const DepthMap depth = depth_of(values, make_encoding(DepthKind::Disparity));
            return cv::Mat1f(fill_by_colour(texture, depth, ~depth.valid).stored(hole + corner));
        };
        QVERIFY(same_pixels(filled_at({18, 18}), filled_at({34, 34})));
    }

    void a_dead_border_and_a_vast_hole_stay_missing() {
        cv::Mat1b holed = square_levels();
        const cv::Rect small(60, 30, 20, 20), vast(230, 70, 70, 100), border(0, 0, 24, holed.rows);
        for (const cv::Rect hole : {small, vast, border}) holed(hole) = 0;
        holed(0, 0) = holed(holed.rows - 1, 0) = 40;  // stray measurements
        const DepthMap depth = depth_of(holed, make_encoding(DepthKind::Disparity, 8, 8));
        cv::Mat1b expected = holed > 0;
        expected(small) = 255;
        QVERIFY(same_pixels(corrected(square_texture(), depth).valid, expected));
        QCOMPARE(count(~corrected(square_texture(), depth, {.fill_holes = AutoOptions::Fill::All}).valid), 0);
    }

    void true_leaves_grass_and_wires_are_kept() {
        for (const unsigned seed : {1, 2, 3}) {
            const Scene garden = random_garden(seed);
            const View view = render(garden, garden.camera({480, 320}), 0, {});
            const DepthMap truth = exact_depth_like(view, make_encoding(DepthKind::Disparity));
            cv::Mat1f without_thin;
            cv::medianBlur(truth.stored, without_thin, 5);
            const int thin = count(cv::abs(without_thin - truth.stored) > 1);
            QVERIFY(thin > 500);
            QVERIFY(count(cv::abs(corrected(*view.texture, truth).stored - truth.stored) > 1) < thin / 10);
        }
    }

    void soft_edges_become_steps_in_metric_and_relative_depth() {
        const cv::Mat1f exact = blocks_disparity();
        cv::Mat1f soft;
        cv::GaussianBlur(exact, soft, {}, 1.5);
        for (const DepthKind kind : {DepthKind::Depth, DepthKind::Relative}) {
            const DepthMap given = depth_of(kind == DepthKind::Depth ? cv::Mat1f(1 / soft) : soft, make_encoding(kind));
            const cv::Mat1f after = corrected(blocks_texture(), given).inverse_depth();
            QVERIFY(count(cv::abs(after - exact) > 2) < count(cv::abs(soft - exact) > 2) / 4);
        }
    }

    void the_confidence_is_as_high_as_pixels_are_wrong() {
        double doubted = 0, expected = 0, wrong = 0;
        for (unsigned seed = 1; seed <= 6; ++seed) {
            const Scene room = random_scene(seed);
            const View view = render(room, room.camera({400, 300}), 0, {});
            const DepthMap truth = exact_depth_like(view, make_encoding(DepthKind::Disparity));
            const DepthMap inferred = network_depth(*view.texture, truth, seed, {.drift = 0.005});
            const cv::Mat1f chance = verified(*view.texture, inferred).confidence->values;
            const cv::Mat1b in_doubt = chance > 0.2;
            doubted += count(in_doubt);
            expected += cv::mean(chance, in_doubt)[0] * count(in_doubt);
            wrong += count((cv::abs(inferred.stored - truth.stored) > 1) & in_doubt);
        }
        QVERIFY(doubted > 5000);
        QVERIFY2(std::abs(expected - wrong) < 0.15 * doubted,
                 qPrintable(QString::number((expected - wrong) / doubted)));
    }

    void the_first_released_model_still_mends() {
        const VerifiedModel first = decode_verified_model(read_file(TEST_DATA "/version-1.verified.bin"));
        const cv::Mat1f truth = square_levels();
        const DepthMap depth = depth_of(square_levels({4, 3}));
        const Correction after = correct_depth({square_texture(), depth}, {}, first);
        QVERIFY(count(after.depth.stored != truth) < 0.1 * count(depth.stored != truth));
    }

    void any_size_and_kind_gives_a_valid_map() {
        for (const cv::Size size : {cv::Size(1, 1), {1, 37}, {37, 1}, {33, 5}, {259, 67}}) {
            for (const DepthKind kind :
                 {DepthKind::Depth, DepthKind::Disparity, DepthKind::Level, DepthKind::Relative}) {
                // Empty, half empty, and noise.
                for (const double highest : {1, 2, 256}) {
                    const DepthMap depth = depth_of(noise(size, CV_8U, 0, highest), make_encoding(kind, 1, 8));
                    const DepthMap after = corrected(noise(size, CV_8UC3, 0, 256), depth,
                                                     {.strength = 1, .fill_holes = AutoOptions::Fill::All});
                    QVERIFY(cv::checkRange(after.stored));
                    QCOMPARE(count(after.valid), count(depth.valid) > 0 ? size.area() : 0);
                }
            }
        }
    }

    void it_stops_when_asked() {
        std::stop_source source;
        const Context context{source.get_token(), [&](double) { source.request_stop(); }};
        QVERIFY_THROWS_EXCEPTION(Cancelled, correct_depth({square_texture(), depth_of(square_levels({4, 0}))}, {},
                                                          built_in_verified_model(), context));
    }
};

QTEST_APPLESS_MAIN(CorrectionTest)
#include "correction_test.moc"
