#include <opencv2/imgproc.hpp>

#include <QTest>

#include "core/data/distance.h"
#include "core/io/meaning/encoding_guess.h"
#include "core/io/meaning/packing.h"
#include "core/methods/truth/fit.h"
#include "core/pipeline/open_input.h"
#include "tests/support/device_files.h"
#include "tests/support/room.h"
#include "tests/support/sample_files.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

EncodingGuess guessed(const std::string& name, const cv::Mat& numbers, int bits = 0) {
    cv::Mat1f floats;
    numbers.convertTo(floats, CV_32F);
    return guess_encoding("/a/b/c/" + name, floats, bits, {});
}

cv::Mat1f normalised(const cv::Mat1f& numbers, double top = 1) {
    cv::Mat1f result;
    cv::normalize(numbers, result, 0, top, cv::NORM_MINMAX);
    return result;
}

cv::Mat1f along_ray() {
    cv::Mat1f distances = room_metres();
    distances.forEach([](float& z, const int* at) {
        z *= static_cast<float>(std::hypot((at[1] - 79.5) / 120, (at[0] - 59.5) / 120, 1));
    });
    return distances;
}

Path array_file(const Scratch& scratch, const std::string& name, const cv::Mat1f& numbers) {
    return scratch.file(name, npy("<f4", "120, 160", bytes_of(numbers)));
}

}  // namespace

class MeaningTest : public QObject {
    Q_OBJECT

private slots:
    void flat_things_tell_the_kind_of_an_unnamed_array() {
        const cv::Mat1f metres = room_metres(), inverse = 1 / metres;
        QCOMPARE(guessed("out.npy", metres).encoding.kind, DepthKind::Depth);
        QCOMPARE(guessed("out.npy", inverse * 5).encoding.kind, DepthKind::Relative);
        QCOMPARE(guessed("depth.npy", normalised(inverse)).encoding.kind, DepthKind::Relative);
        QCOMPARE(guessed("depth.npy", normalised(metres)).encoding.kind, DepthKind::Affine);
        // In 16 bits, a wide region of 0 would pass for a sensor's hole, so here only one corner is nearest.
        cv::Mat1f slope(120, 160);
        slope.forEach([](float& z, const int* at) { z = 1 / static_cast<float>(200 + 2 * at[0] + at[1]); });
        QCOMPARE(guessed("depth.png", cv::Mat1w(normalised(slope, 65535)), 16).encoding.kind, DepthKind::Affine);
        QCOMPARE(guessed("out.pfm", metres).encoding.kind, DepthKind::Depth);
        QVERIFY(guessed("out.npy", metres).doubts.empty());
    }

    void stray_pixels_do_not_turn_a_sensors_map() {
        cv::Mat1w depth = room_integers(1000);
        depth.colRange(0, 20) = 0;
        depth(cv::Rect(100, 0, 33, 1)) = 65535;
        depth(cv::Rect(100, 1, 40, 3)) = 61000;
        const EncodingGuess guess = guessed("depth.png", depth, 16);
        QVERIFY(guess.encoding == make_encoding(DepthKind::Depth, 1000, 16) && guess.doubts.empty());
    }

    void a_level_floor_is_not_taken_for_a_kinects_steps() {
        cv::Mat1w depth(720, 64);
        for (int y = 0; y < depth.rows; ++y) depth.row(y) = std::min(9000.0, 1000 * 1600.0 / (y + 1));
        QCOMPARE(guessed("depth.png", depth, 16).encoding.scale, 1000.0);
    }

    void close_readings_are_offered() {
        cv::Mat1f flat(120, 160, 4);
        flat(board) = 1.5;
        const EncodingGuess guess = guessed("out.npy", flat);
        QCOMPARE(guess.encoding.kind, DepthKind::Depth);
        QVERIFY(guess.doubts.size() == 1 && guess.doubts[0].overrides.kind == DepthKind::Relative);
        QVERIFY(guess_encoding("out.npy", flat, 0, guess.doubts[0].overrides).doubts.empty());
    }

    void disparity_may_be_negated_or_signed() {
        const Scratch scratch;
        const cv::Mat1f disparity = 12 / room_metres();
        const View negated = dropped(array_file(scratch, "a/room.npy", -disparity))->first();
        QVERIFY(negated.depth->encoding.kind == DepthKind::Disparity && negated.depth->value_at(on_board) == 8);
        QCOMPARE(negated.number_in_file(on_board), -8.F);
        const DepthPtr converged = dropped(array_file(scratch, "b/disp.npy", disparity - 5))->first().depth;
        QVERIFY(converged->value_at(on_board) == 3 && converged->value_at({0, 0}) < 0 && converged->valid(0, 0));

        cv::Mat1s sixteenths = cv::Mat1f(disparity * 16);
        sixteenths.colRange(0, 8) = -16;
        const DepthPtr matched =
            dropped(scratch.file("c/out.npy", npy("<i2", "120, 160", bytes_of(sixteenths))))->first().depth;
        QVERIFY(matched->encoding.kind == DepthKind::Disparity && matched->value_at(on_board) == 8 &&
                !matched->valid(0, 0));
    }

    void affine_depth_gets_the_shift_that_makes_it_flat_and_is_fitted_in_distance() {
        const DepthMap affine = map_of_kind(normalised(room_metres()), DepthKind::Affine);
        const DepthMap truth = depth_of(room_metres(), make_encoding(DepthKind::Depth));
        const cv::Mat1f ratio = distances(affine, law_for(affine, Camera::assume({160, 120}))) / room_metres();
        QVERIFY(cv::norm(ratio / ratio(0, 0) - 1, cv::NORM_INF) < 0.01);
        // A shift that is far off does not matter to a fit.
        const DepthMap shifted = depth_of(room_metres() * 3 + 20, make_encoding(DepthKind::Affine));
        QVERIFY(cv::norm(expressed_like(shifted, truth, {}).value().values(), room_metres(), cv::NORM_INF) < 1e-3);
        const FittedPair fitted = fit_to_truth(shifted, truth, {}, Fit::Auto, truth.valid);
        QVERIFY(cv::norm(fitted.map, fitted.truth, cv::NORM_INF) < 1e-4);
    }

    void distances_along_the_ray_are_found_with_their_focal_length() {
        const Scratch scratch;
        for (const char* name : {"a/distance_to_camera.npy", "b/depth_m.npy"}) {
            const View view = dropped(array_file(scratch, name, along_ray()))->first();
            QVERIFY2(cv::norm(view.depth->values() / room_metres() - 1, cv::NORM_INF) < 0.005, name);
            QVERIFY(view.camera.assumed && std::abs(view.camera.fx - 120) < 1.5 &&
                    view.number_in_file({0, 0}) == along_ray()(0, 0));
        }
        const Path planar = array_file(scratch, "c/distance.npy", room_metres());
        QVERIFY(same_pixels(dropped(planar)->first().depth->values(), room_metres()));
        QVERIFY(same_pixels(open_input({.depth = scratch / "b/depth_m.npy", .overrides = {.along_ray = false}})
                                ->frame(0, {})
                                ->first()
                                .depth->values(),
                            along_ray()));
    }

    void only_a_pfm_is_turned_over_by_its_edges() {
        const Scratch scratch;
        cv::Mat1f turned;
        cv::flip(room_metres(), turned, 0);
        InputSpec spec{.texture = scratch.image("rgb.png", room_photo()), .depth = scratch.image("depth.pfm", turned)};
        const FramePtr frame = open_input(spec)->frame(0, {});
        QVERIFY(frame->first().depth->value_at(on_board) == 1.5 && frame->doubts.size() == 1);
        spec.overrides = frame->doubts[0].overrides;
        QVERIFY(same_pixels(open_input(spec)->frame(0, {})->first().depth->values(), turned));
        const Path png = scratch.image("depth.png", cv::Mat1w(cv::Mat1f(turned * 1000)));
        QVERIFY(open_input({.texture = spec.texture, .depth = png})->frame(0, {})->first().depth->value_at(on_board) >
                1.6);
    }

    void a_half_turn_is_applied_if_the_depth_has_it() {
        const Scratch scratch;
        cv::Mat stored, unturned;
        cv::flip(room_photo(), stored, -1);
        cv::flip(room_integers(1000), unturned, -1);
        const Path photo = scratch.file("a.jpg", jpeg_with(stored, {{1, exif_segment(3)}}));
        const auto green_on_board = [&](const cv::Mat& depth) {
            return (*open_input({.texture = photo, .depth = scratch.image("depth.png", depth)})
                         ->frame(0, {})
                         ->first()
                         .texture)(on_board)[1];
        };
        QVERIFY(green_on_board(room_integers(1000)) < 90);
        QVERIFY(green_on_board(unturned) > 120);
    }

    void a_preview_is_not_the_photo() {
        const Scratch scratch;
        cv::Mat preview;
        cv::applyColorMap(cv::Mat1b(normalised(1 / room_metres(), 255)), preview, cv::COLORMAP_TURBO);
        array_file(scratch, "output/room.npy", room_metres());
        scratch.image("output/room.jpg", preview);
        QVERIFY(discover({scratch / "output"}).texture.empty());
        const Path photo = scratch.image("shots/room.jpg", room_photo());
        QCOMPARE(discover({photo.parent_path().parent_path()}).texture, photo);
    }
};

QTEST_APPLESS_MAIN(MeaningTest)
#include "meaning_test.moc"
