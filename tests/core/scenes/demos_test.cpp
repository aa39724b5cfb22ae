#include "core/scenes/demos.h"

#include <QTest>

#include "core/base/error.h"
#include "core/scenes/exact_depth.h"
#include "core/scenes/scene.h"

using namespace depthlens;

namespace {

const cv::Size size(400, 300);

cv::Vec3d true_point(const Frame& frame, cv::Point pixel) {
    const Camera& camera = frame.first().camera;
    const float metres = metres_of({.depth = frame.truth(), .camera = camera})(pixel);
    return transform(camera.world_from_camera(), camera.back_project(pixel, metres));
}

double share_of(const cv::Mat& mask) {
    return static_cast<double>(cv::countNonZero(mask)) / size.area();
}

}  // namespace

class DemosTest : public QObject {
    Q_OBJECT

private slots:
    void truth_lies_on_the_wall_the_floor_and_the_ball() {
        for (const Demo& demo : demos()) {
            if (demo.has_three_views) continue;
            const FramePtr frame = open_demo(demo.id, size)->frame(10, {});
            QVERIFY(std::abs(true_point(*frame, {5, 5})[2]) < 1e-4);
            QVERIFY(std::abs(true_point(*frame, {2, 250})[1]) < 1e-4);
            const Solid& ball = demo.scene->solid("ball");
            const cv::Vec3d centre = ball.centre_at((demo.fault == DepthFault::UnregisteredSensor ? 4 : 1) * 10.0 / 30);
            const Camera& camera = frame->first().camera;
            const cv::Point pixel = camera.project(transform(camera.camera_from_world, centre));
            QVERIFY(std::abs(cv::norm(true_point(*frame, pixel) - centre) - ball.half_size[0]) < 1e-4);
        }
    }

    void faulty_depth_is_mostly_right_and_in_the_truths_units() {
        for (const char* id : {"stereo", "sensor", "compressed"}) {
            const FramePtr frame = open_demo(id, size)->frame(0, {});
            const DepthMap &faulty = *frame->first().depth, &truth = *frame->truth();
            QCOMPARE(truth.encoding.kind, faulty.encoding.kind);
            QCOMPARE(truth.encoding.scale, faulty.encoding.scale);
            QVERIFY(faulty.encoding.is_integer() && !truth.encoding.is_integer());
            const double wrong = share_of(cv::abs(faulty.stored - truth.stored) > 0.1 * cv::mean(truth.stored)[0]);
            QVERIFY2(wrong > 0.01 && wrong < 0.25, id);
        }
    }

    void only_the_ball_moves_before_a_still_camera() {
        const FrameSourcePtr source = open_demo("exact", size);
        const double moved = share_of(source->frame(0, {})->truth()->stored != source->frame(15, {})->truth()->stored);
        QVERIFY(moved > 0.005 && moved < 0.04);
    }

    void gallery_camera_moves() {
        const FrameSourcePtr source = open_demo("compressed", {40, 30});
        const auto eye = [&](int index) {
            return transform(source->frame(index, {})->first().camera.world_from_camera(), {});
        };
        QVERIFY(cv::norm(eye(0) - eye(15)) > 0.1);
    }

    void one_pixel_is_enough() {
        for (const Demo& demo : demos()) QCOMPARE(open_demo(demo.id, {1, 1})->frame(59, {})->size(), cv::Size(1, 1));
    }

    void bad_requests_are_refused() {
        QVERIFY_THROWS_EXCEPTION(InputError, open_demo("exact")->frame(60, {}));
        QVERIFY_THROWS_EXCEPTION(InputError, open_demo("exact", {0, 10}));
        try {
            open_demo("kitchen");
            QFAIL("an unknown demo was opened");
        } catch (const InputError& error) {
            QVERIFY(QString(error.what()).contains("stereo, sensor, compressed, exact"));
        }
    }
};

QTEST_APPLESS_MAIN(DemosTest)
#include "demos_test.moc"
