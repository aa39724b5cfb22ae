#include <QTest>

#include <opencv2/imgproc.hpp>

#include <cmath>

#include "core/drawing/cloud_raster.h"
#include "core/drawing/cloud_scene.h"
#include "core/drawing/depth_looks.h"
#include "core/geometry/normals.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

const Camera camera{.size = {80, 60}, .fx = 100, .fy = 100, .cx = 39.5, .cy = 29.5};

/// The plane Z = 2 + slope X.
cv::Mat1f slanted_wall(double slope) {
    cv::Mat1f z(camera.size);
    z.forEach([&](float& value, const int* at) {
        value = static_cast<float>(2 / (1 - slope * (at[1] - camera.cx) / camera.fx));
    });
    return z;
}

CloudSubject subject_of(const cv::Mat1f& z) {
    Frame frame =
        *frame_of(Texture(z.size(), cv::Vec3b::all(255)), depth_of(z, make_encoding(DepthKind::Depth, 1, 32)));
    frame.first().camera = camera;
    return {std::make_shared<Frame>(frame), frame.first().depth, law_for(*frame.first().depth, frame),
            frame.first().texture};
}

cv::Mat1b white_in(const cv::Mat3b& picture) {
    cv::Mat1b white;
    cv::inRange(picture, cv::Scalar::all(250), cv::Scalar::all(255), white);
    return white;
}

}  // namespace

class CloudsTest : public QObject {
    Q_OBJECT

private slots:
    void normals_are_the_planes_own_right_up_to_a_step_and_a_hole() {
        cv::Mat1f z = slanted_wall(0.5);
        z.colRange(50, 80) = 1;
        z(20, 20) = NAN;
        const cv::Mat3f normals = surface_normals(z, camera);
        const cv::Vec3f slanted = cv::normalize(cv::Vec3f(0.5, 0, -1));
        for (const cv::Point pixel : {cv::Point(10, 10), {49, 30}, {21, 20}, {0, 0}})
            QVERIFY(cv::norm(normals(pixel) - slanted) < 1e-3);
        QVERIFY(cv::norm(normals(30, 50) - cv::Vec3f(0, 0, -1)) < 1e-3);
        QCOMPARE(normals(20, 20), cv::Vec3f());
    }

    void relief_is_lit_from_the_left_and_red_faces_right() {
        const cv::Mat3f facing = (cv::Mat3f(1, 2) << cv::Vec3f(-0.6, 0, -0.8), cv::Vec3f(0.6, 0, -0.8));
        QVERIFY(shaded_relief(facing)(0, 0)[1] > shaded_relief(facing)(0, 1)[1] + 30);
        QVERIFY(std::abs(normal_colours(facing)(0, 1)[2] - 255 * 0.8) <= 1);
        QVERIFY(std::abs(normal_colours(facing)(0, 0)[2] - 255 * 0.2) <= 1);
    }

    void the_nearer_point_hides_the_farther() {
        PointCloud cloud;
        cloud.points = {{0.2, 0.1, 2}, {0.1, 0.05, 1}, {0.3, 0.15, 3}};
        cloud.colours = {{9, 9, 9}, {0, 200, 0}, {9, 9, 9}};
        const CloudRaster raster = rasterise({std::make_shared<PointCloud>(cloud), camera, 3});
        QCOMPARE(raster.colours(35, 50), cv::Vec3b(0, 200, 0));
        QCOMPARE(raster.inverse_depth(35, 50), 1.F);
        QCOMPARE(cv::countNonZero(raster.inverse_depth), 9);
    }

    void the_first_view_frames_a_cloud_of_any_size() {
        for (const double scale : {0.05, 40.0}) {
            const cv::Size canvas(400, 300);
            const DrawnCloud drawn =
                CloudScene(subject_of(slanted_wall(1) * scale), {})
                    .draw({.orbit = {.yaw = -30, .pitch = 15, .fit = true}, .canvas = canvas, .aids = {false, false}});
            const cv::Rect taken = cv::boundingRect(white_in(drawn.picture));
            QVERIFY(taken.x > 0 && taken.y > 0 && taken.br().x < canvas.width && taken.br().y < canvas.height);
            QVERIFY(taken.width > 0.55 * canvas.width || taken.height > 0.55 * canvas.height);
        }
    }

    void shading_outlines_a_white_thing_before_a_white_wall() {
        cv::Mat1f z = slanted_wall(0);
        z(cv::Rect(30, 20, 20, 20)) = 1;
        CloudScene scene(subject_of(z), {});
        const auto white_in_middle = [&](bool shading) {
            return cv::countNonZero(white_in(scene.draw({.canvas = camera.size, .aids = {shading, false}}).picture)(
                cv::Rect(20, 10, 40, 40)));
        };
        QCOMPARE(white_in_middle(false), 1600);
        QVERIFY(white_in_middle(true) < 1600 - 80);
    }
};

QTEST_GUILESS_MAIN(CloudsTest)
#include "clouds_test.moc"
