#include <QTest>

#include "core/base/stage_cache.h"
#include "core/methods/synthesis/synthesis.h"
#include "core/methods/truth/view_fidelity.h"
#include "core/pipeline/catalogue.h"
#include "core/pipeline/run_method.h"
#include "core/scenes/ray_tracer.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

const cv::Size small{240, 180};

SynthesizedView rendered(const Frame& frame, const SynthesisOptions& options) {
    return synthesize_frame(frame, *frame.first().depth, ViewRig(frame, *frame.first().depth, options), options);
}

/// The square at disparity 12 before a ground at 2.
SynthesisSource square_source(double position) {
    cv::Mat1f disparity(square_frame, 2);
    disparity(square) = 12;
    return {square_texture(), disparity, {position}};
}

MethodResultPtr run(const char* id, const Frame& frame, const OptionValues& options) {
    StageCache cache;
    return run_method(method_named(id), {frame, frame.first().depth, {}, cache}, options);
}

}  // namespace

class SynthesisTest : public QObject {
    Q_OBJECT

private slots:
    void a_square_moves_by_its_disparity_and_uncovers_the_ground() {
        for (const int side : {1, -1}) {
            for (const HoleFilling filling : {HoleFilling::Background, HoleFilling::Hierarchical}) {
                const SynthesizedView view =
                    synthesize(square_source(side), {}, {.filling = filling, .grow = 0, .soften = false});
                cv::Mat1b holes = cv::Mat1b::zeros(square_frame);
                holes(cv::Rect(side > 0 ? 208 : 102, 60, 10, 120)) = 255;
                holes(cv::Rect(side > 0 ? 318 : 0, 0, 2, 240)) = 255;
                QVERIFY(same_pixels(view.holes, holes));
                Texture expected(square_frame, square_texture()(0, 0));
                expected(square - cv::Point(12 * side, 0)) = square_texture()(square.tl());
                QVERIFY(cv::norm(view.picture, expected, cv::NORM_INF) <= 4);
            }
        }
    }

    void colour_comes_from_between_pixels() {
        Texture ramp(1, 30);
        for (int x = 0; x < ramp.cols; ++x) ramp(0, x) = cv::Vec3b::all(8 * x);
        QCOMPARE(synthesize({ramp, cv::Mat1f(1, 30, 1.F), {0.25}}, {}, {}).picture(0, 10)[1], 82);
    }

    void the_convergence_distance_stays_in_place() {
        const FramePtr frame =
            frame_of(noise(small, CV_8UC3, 0, 255), depth_of(cv::Mat1f(small, 2.F), make_encoding(DepthKind::Depth)));
        QVERIFY(same_pixels(rendered(*frame, {.convergence = 2}).picture, *frame->first().texture));
        QVERIFY(!same_pixels(rendered(*frame, {}).picture, *frame->first().texture));
        QVERIFY(!ViewRig(*frame, *frame->first().depth, {}).remarks().empty());
    }

    void missing_depth_is_a_hole_and_hides_nothing() {
        SynthesisSource source = square_source(1);
        source.disparity(cv::Rect(20, 20, 10, 10)) = NAN;
        const SynthesizedView view = synthesize(source, {}, {.filling = HoleFilling::None});
        QCOMPARE(cv::countNonZero(view.guessed), 100);
        QCOMPARE(view.picture(25, 18), cv::Vec3b());
    }

    void shifted_views_match_traced_ones() {
        const Scene& scene = scenes().front();
        Frame frame{{render(scene, scene.camera(small), 0, {})}};
        const Texture middle = *render(scene, scene.camera(small, 0, 0.5), 0, {}).texture;
        const double unmoved = view_fidelity(*frame.first().texture, middle).psnr;
        const double one = view_fidelity(rendered(frame, {.position = 0.5}).picture, middle).psnr;
        frame = pair_of(frame.first(), render(scene, scene.camera(small, 0, 1), 0, {}));
        const double two = view_fidelity(rendered(frame, {.position = 0.5}).picture, middle).psnr;
        QVERIFY2(one > unmoved + 10 && two > one, qPrintable(QString("%1 %2 %3").arg(unmoved).arg(one).arg(two)));
    }

    void a_turned_camera_sees_what_the_tracer_does() {
        const Scene& scene = scenes().front();
        Scene moved = scene;
        moved.rig.eye += cv::Vec3f(0.25F, 0.1F, -0.2F);
        moved.rig.focal *= 1.1;
        Frame frame = pair_of(render(scene, scene.camera(small), 0, {}), render(scene, moved.camera(small), 0, {}));
        frame.views[1].is_calibrated = true;
        const double unmoved = view_fidelity(*frame.first().texture, *frame.view(1).texture).psnr;
        const SynthesizedView view = rendered(frame, {});
        QVERIFY(view_fidelity(view.picture, *frame.view(1).texture, view.holes).psnr > unmoved + 10);
        QVERIFY(cv::mean(view.holes)[0] < 0.15 * 255);

        const Camera half = camera_between(frame.first().camera, frame.view(1).camera, 0.5);
        const cv::Vec3d eye = (scene.rig.eye + moved.rig.eye) / 2;
        QVERIFY(cv::norm(transform(half.world_from_camera(), {}) - eye) < 1e-4);
        const Texture between = *render(scene, half, 0, {}).texture;
        QVERIFY(view_fidelity(rendered(frame, {.position = 0.5}).picture, between).psnr > unmoved + 10);
    }

    void psnr_and_ssim_of_two_greys() {
        const ViewFidelity result =
            view_fidelity(Texture(small, cv::Vec3b::all(100)), Texture(small, cv::Vec3b::all(110)));
        QVERIFY(std::abs(result.psnr - 20 * std::log10(25.5)) < 1e-6);
        QVERIFY(std::abs(result.ssim - (22000 + 6.5025) / (22100 + 6.5025)) < 1e-3);
    }

    void every_kind_size_and_extreme_option_gives_a_result() {
        for (const cv::Size size : {cv::Size(1, 1), cv::Size(1, 9), cv::Size(9, 1), cv::Size(37, 23)}) {
            for (const DepthKind kind :
                 {DepthKind::Depth, DepthKind::Disparity, DepthKind::Level, DepthKind::Relative}) {
                for (const double high : {0, 1, 9}) {
                    const FramePtr frame =
                        frame_of(noise(size, CV_8UC3, 0, 255),
                                 depth_of(noise(size, CV_32F, std::min(high, 1.0), high), make_encoding(kind)));
                    for (const char* id : {"synth", "vqm"}) try_extremes(id, *frame);
                }
            }
        }
    }

private:
    static void try_extremes(const char* id, const Frame& frame) {
        for (const OptionInfo& info : method_named(id).defaults.infos()) {
            if (!info.is_scalar()) continue;
            for (const double value : {info.min, info.max}) {
                OptionValues options = method_named(id).defaults;
                options.set(info.key, value);
                if (options.text(info.key) == "cameras")
                    QVERIFY(refusal_of([&] { run(id, frame, options); }).contains("calibrated"));
                else
                    QCOMPARE(run(id, frame, options)->content.size(), frame.size());
            }
        }
    }
};

QTEST_APPLESS_MAIN(SynthesisTest)
#include "synthesis_test.moc"
