#include "core/scenes/ray_tracer.h"

#include <QTest>
#include <opencv2/imgproc.hpp>

#include "core/base/error.h"
#include "core/scenes/solids.h"

using namespace depthlens;

namespace {

const cv::Size size(101, 81);
const cv::Point middle(50, 40);
const Material white{.base = {0.8F, 0.8F, 0.8F}, .grain = 0};
const Material black{.base = {0, 0, 0}, .grain = 0};

/// Seen squarely from (0, 1, 3) with a focal length of 101 pixels, and evenly lit.
Scene before_wall(std::vector<Solid> solids) {
    solids.push_back(back_wall(white));
    return {.solids = solids, .light = {.towards_sun = {-1, 0, 1}, .patch_centre = {0, 100, 0}}};
}

View look(const Scene& scene, double seconds = 0, double position = 0) {
    return render(scene, scene.camera(size, seconds, position), seconds, {});
}

cv::Moments nearer_than(const View& view, double metres) {
    return cv::moments(view.depth->stored < metres, true);
}

}  // namespace

class RayTracerTest : public QObject {
    Q_OBJECT

private slots:
    void depth_is_along_the_axis() { QVERIFY(cv::norm(look(before_wall({})).depth->stored - 3, cv::NORM_INF) < 1e-5); }

    void floor_is_below_and_the_void_is_missing() {
        const View view = look({.solids = {floor_plane(white)}});
        QVERIFY(std::abs(view.depth->stored(60, 7) - 101.0 / 20) < 1e-4);
        QCOMPARE(cv::countNonZero(view.depth->valid), 40 * 101);
    }

    void sphere_has_its_distance_and_outline() {
        const View view = look(before_wall({sphere({0, 1, 1}, 0.5F, white)}));
        QVERIFY(std::abs(view.depth->stored(middle) - 1.5) < 1e-5);
        const double radius = 101 * std::tan(std::asin(0.25));
        QVERIFY(std::abs(nearer_than(view, 2.9).m00 / (CV_PI * radius * radius) - 1) < 0.01);
    }

    void turned_box_shows_its_corner() {
        const View view = look(before_wall({box({0, 0.5F, 1}, {1, 1, 1}, white, static_cast<float>(CV_PI / 4))}));
        QVERIFY(std::abs(view.depth->stored(middle) - (2 - std::sqrt(0.5))) < 1e-5);
    }

    void cone_has_a_side_and_ends() {
        const View side = look(before_wall({cone({0, 0.75F, 1}, {0, 1.75F, 1}, 0.2F, 0.6F, white)}));
        QVERIFY(std::abs(side.depth->stored(middle) - 1.7) < 1e-5);
        const View end = look(before_wall({cone({0, 1, 0.5F}, {0, 1, 1}, 0.5F, 0.1F, white)}));
        QVERIFY(std::abs(end.depth->stored(middle) - 2) < 1e-5);
        // Ten pixels out, 10 z / 101 = 0.1 + 0.8 (z - 2).
        QVERIFY(std::abs(end.depth->stored(40, 60) - 1.5 / (0.8 - 10.0 / 101)) < 1e-4);
    }

    void camera_to_the_right_sees_points_further_left() {
        Scene scene = before_wall({box({0, 0.75F, 0.995F}, {0.5F, 0.5F, 0.01F}, white)});
        scene.rig.baseline = 8.0 / 101;  // 4 pixels at 2 metres
        const cv::Moments seen = nearer_than(look(scene, 0, 2), 2.9);
        QCOMPARE(seen.m10 / seen.m00, 50.0 - 2 * 4);
    }

    void pendulum_swings_about_its_pivot() {
        Solid bob = sphere({-0.5F, 0.5F, 1}, 0.1F, white);
        bob.swing = {.turn = {0, 0, static_cast<float>(CV_PI / 2)}, .pivot = {0, 0.5F, 0}};
        QVERIFY(std::abs(look(before_wall({bob}), 0.5).depth->stored(middle) - 1.9) < 1e-5);
    }

    void shadow_falls_away_from_the_sun() {
        const View view = look(before_wall({sphere({0, 1, 1}, 0.2F, white)}));
        const Texture& texture = *view.texture;
        QVERIFY(texture(40, 50 + 34)[1] + 20 < texture(40, 50 - 34)[1]);  // a metre to either side
    }

    void colour_is_smoothed_across_an_edge() {
        // The poster's right edge is a tenth of a pixel right of the middle pixel's centre.
        const View view = look(before_wall({poster(-0.5F + 0.3F / 101, 1, {1, 1}, black)}));
        const Texture& texture = *view.texture;
        QCOMPARE(int{texture(40, 49)[1]}, 0);
        QVERIFY(std::abs(texture(40, 50)[1] - 0.4 * texture(40, 52)[1]) < 2);
    }

    void threads_do_not_change_the_result() {
        const int threads = cv::getNumThreads();
        cv::setNumThreads(1);
        const View alone = look(scenes()[0], 0.3);
        cv::setNumThreads(4);
        const View together = look(scenes()[0], 0.3);
        cv::setNumThreads(threads);
        QCOMPARE(cv::norm(*alone.texture, *together.texture), 0.0);
        QCOMPARE(cv::norm(alone.depth->stored, together.depth->stored), 0.0);
    }

    void seed_decides_a_random_scene() {
        const View view = look(random_scene(7));
        QCOMPARE(cv::norm(*view.texture, *look(random_scene(7)).texture), 0.0);
        QVERIFY(cv::norm(view.depth->stored, look(random_scene(8)).depth->stored) > 1);
    }

    void stops_and_refuses() {
        const Scene scene = before_wall({});
        std::stop_source source;
        source.request_stop();
        QVERIFY_THROWS_EXCEPTION(Cancelled, render(scene, scene.camera(size), 0, {source.get_token()}));
        QVERIFY_THROWS_EXCEPTION(InputError, render(scene, Camera{}, 0, {}));
    }
};

QTEST_APPLESS_MAIN(RayTracerTest)
#include "ray_tracer_test.moc"
