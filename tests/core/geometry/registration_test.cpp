#include "core/geometry/registration.h"

#include <QTest>

#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

const Camera colour{.size = {320, 240}, .fx = 300, .fy = 300, .cx = 159.5, .cy = 119.5, .in_metres = true};

DepthPtr metres(const cv::Mat1f& distances) {
    return std::make_shared<DepthMap>(DepthMap::from_stored(distances, make_encoding(DepthKind::Depth)));
}

}  // namespace

class RegistrationTest : public QObject {
    Q_OBJECT

private slots:
    void a_near_square_hides_the_wall_on_one_side_and_leaves_a_shadow_on_the_other() {
        cv::Mat1f distances(colour.size, 3.F);
        distances(square) = 1;
        Camera sensor = colour;
        sensor.camera_from_world = rigid_motion(cv::Matx33d::eye(), {-0.1, 0, 0});
        const DepthMap seen = registered_depth({metres(distances), sensor}, colour);
        // Each moves by focal length * baseline / distance: the square by 30 pixels, the wall by 10.
        QVERIFY(same_pixels(seen.valid & (cv::abs(seen.values() - 1) < 1e-4), square_levels({30, 0}) == 160));
        cv::Mat1b expected(colour.size, 255);
        expected.colRange(0, 10) = 0;
        expected(cv::Rect(square.x + 10, square.y, 20, square.height)) = 0;
        QVERIFY(same_pixels(seen.valid, expected));
    }

    void a_slanted_plane_from_a_small_turned_sensor_has_no_cracks_and_keeps_its_distances() {
        Camera sensor{.size = {120, 90}, .fx = 80, .fy = 80, .cx = 60, .cy = 44, .in_metres = true};
        const double c = std::cos(0.05), s = std::sin(0.05);
        sensor.camera_from_world = rigid_motion({c, 0, s, 0, 1, 0, -s, 0, c}, {0.04, 0.01, 0.2});
        // The plane is z = 2 + y / 2 for the colour camera.
        const auto distance_for = [](const Camera& camera, cv::Point pixel) {
            const cv::Vec3d normal(0, -0.5, 1), origin = transform(camera.world_from_camera(), {0, 0, 0});
            const cv::Vec3d ray = transform(camera.world_from_camera(), camera.back_project(pixel, 1)) - origin;
            return static_cast<float>((2 - normal.dot(origin)) / normal.dot(ray));
        };
        cv::Mat1f distances(sensor.size);
        for (auto it = distances.begin(); it != distances.end(); ++it) *it = distance_for(sensor, it.pos());
        const DepthMap seen = registered_depth({metres(distances), sensor}, colour);
        QCOMPARE(cv::countNonZero(seen.valid), colour.size.area());
        for (const cv::Point pixel : {cv::Point(3, 3), cv::Point(160, 120), cv::Point(300, 230)})
            QVERIFY(std::abs(seen.value_at(pixel) / distance_for(colour, pixel) - 1) < 0.006);
    }

    void a_lens_bends_a_ray_as_browns_formula_says_and_back() {
        Camera lens = colour;
        lens.distortion = {0.1, -0.05, 0.01, 0.02, 0};
        const double x = 0.4, y = -0.3, r2 = 0.25, radial = 1 + 0.1 * r2 - 0.05 * r2 * r2;
        const cv::Point2d pixel(159.5 + 300 * (x * radial + 2 * 0.01 * x * y + 0.02 * (r2 + 2 * x * x)),
                                119.5 + 300 * (y * radial + 0.01 * (r2 + 2 * y * y) + 2 * 0.02 * x * y));
        QVERIFY(cv::norm(lens.project({2 * x, 2 * y, 2}) - pixel) < 1e-9);
        QVERIFY(cv::norm(lens.back_project(pixel, 2) - cv::Vec3d(2 * x, 2 * y, 2)) < 1e-5);

        cv::Mat1f distances(colour.size, 3.F);
        distances(cv::Rect(cv::Point(pixel) - cv::Point(1, 1), cv::Size(3, 3))) = 2;
        QCOMPARE(registered_depth({metres(distances), lens}, colour).value_at({279, 30}), 2.0);
    }

    void cameras_that_stand_apart_need_distances() {
        Camera sensor = colour;
        sensor.camera_from_world = rigid_motion(cv::Matx33d::eye(), {-0.1, 0, 0});
        const auto levels = std::make_shared<DepthMap>(depth_of(square_levels()));
        QVERIFY(refusal_of([&] { registered_depth({levels, sensor}, colour); }).contains("distance"));
    }
};

QTEST_GUILESS_MAIN(RegistrationTest)
#include "registration_test.moc"
