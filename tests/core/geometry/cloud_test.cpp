#include <QTest>

#include "core/drawing/orbit.h"
#include "core/geometry/frame_cloud.h"
#include "core/scenes/exact_depth.h"
#include "core/scenes/ray_tracer.h"
#include "core/scenes/scene.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

View room() {
    const Scene& scene = scenes().front();
    return render(scene, scene.camera({160, 120}), 0, {});
}

}  // namespace

class CloudTest : public QObject {
    Q_OBJECT

private slots:
    void each_views_cloud_puts_the_square_in_the_same_place() {
        Frame frame{{layered_view(0), layered_view(1), layered_view(-1)}};
        for (View& view : frame.views) view.camera = Camera::assume(square_frame);
        const auto middle_of_nearest = [&](const DepthPtr& depth) {
            std::vector<cv::Vec3f> points = world_cloud(frame, *depth, {.edge_cut = 0}).points;
            const float nearest = std::ranges::min(points, {}, [](const cv::Vec3f& point) { return point[2]; })[2];
            std::erase_if(points, [&](const cv::Vec3f& point) { return point[2] > nearest * 1.01; });
            return cv::mean(points);
        };
        const cv::Scalar expected = middle_of_nearest(frame.first().depth);
        for (const DepthPtr& side : {frame.view(1).depth, frame.view(2).depth})
            QCOMPARE_LT(cv::norm(middle_of_nearest(side) - expected), 1e-3 * expected[2]);
    }

    void every_kind_puts_the_floor_the_wall_and_the_ball_where_they_are_data() {
        QTest::addColumn<int>("kind");
        for (const DepthKind kind : {DepthKind::Depth, DepthKind::Disparity, DepthKind::Level})
            QTest::newRow(name_of(kind).data()) << static_cast<int>(kind);
    }

    void every_kind_puts_the_floor_the_wall_and_the_ball_where_they_are() {
        QFETCH(int, kind);
        const Frame frame{{room()}};
        const DepthMap depth = exact_depth_like(
            frame.first(), {.kind = static_cast<DepthKind>(kind), .scale = 4, .range = DepthRange{1, 6}});
        const PointCloud cloud = world_cloud(frame, depth, {.edge_cut = 0});
        QCOMPARE(cloud.points.size(), 160U * 120);
        QVERIFY(std::abs(cloud.points[2][2]) < 1e-3);              // the wall is z = 0
        QVERIFY(std::abs(cloud.points[119 * 160 + 2][1]) < 1e-3);  // the floor is y = 0

        const cv::Vec3d ball = scenes().front().solid("ball").centre_at(0);
        const cv::Point pixel = frame.first().camera.project(transform(frame.first().camera.camera_from_world, ball));
        QVERIFY(std::abs(ball[0]) > 0.3);  // so a mirrored cloud would miss it
        QVERIFY(cv::norm(cv::Vec3d(cloud.points[pixel.y * 160 + pixel.x]) - ball) < 0.2);
    }

    void a_plane_stays_flat_under_an_assumed_law() {
        cv::Mat1f ramp(30, 40);
        ramp.forEach([](float& value, const int* at) { value = static_cast<float>(20 + 2 * at[0] + at[1]); });
        for (const DepthKind kind : {DepthKind::Disparity, DepthKind::Level, DepthKind::Relative}) {
            const FramePtr frame = frame_of(Texture::zeros(30, 40), depth_of(ramp, make_encoding(kind)));
            const std::vector<cv::Vec3f> points = world_cloud(*frame, *frame->first().depth, {.edge_cut = 0}).points;
            const cv::Vec3f normal = cv::normalize((points[39] - points[0]).cross(points[1160] - points[0]));
            for (const cv::Vec3f& point : points)
                QVERIFY(std::abs(normal.dot(point - points[0])) < 1e-4 * points[0][2]);
            QVERIFY(points.back()[2] < points.front()[2]);
            QVERIFY(QString::fromStdString(describe_geometry(*frame, *frame->first().depth)).contains("assumed"));
        }
    }

    void the_edge_cut_drops_flying_points_and_no_triangle_spans_a_step_or_a_hole() {
        cv::Mat1f z = cv::repeat((cv::Mat1f(1, 7) << 1, 1, 1.5, 2, 2, NAN, 2), 2, 1);
        const PointCloud cloud = make_cloud(z, Camera::assume(z.size()), {}, {.style = CloudStyle::Surface});
        QCOMPARE(cloud.points.size(), 10U);
        QCOMPARE(cloud.triangles.size(), 4U);
        const auto corner = [&](int i) { return cloud.points[cloud.triangles[0][i]]; };
        QVERIFY((corner(1) - corner(0)).cross(corner(2) - corner(0))[2] < 0);  // it faces the camera
        QCOMPARE(make_cloud(z, Camera::assume(z.size()), {}, {.edge_cut = 0}).points.size(), 12U);
    }

    void the_viewer_goes_right_and_up_and_picks_the_nearer_point() {
        const Camera camera = Camera::assume({100, 100});
        const auto place = [&](const Orbit& orbit) {
            return transform(viewer_camera(orbit, camera, 2, {100, 100}).world_from_camera(), {0, 0, 0});
        };
        QVERIFY(cv::norm(place({})) < 1e-9);
        QVERIFY(cv::norm(place({.yaw = 90}) - cv::Vec3d(2, 0, 2)) < 1e-9);
        QVERIFY(cv::norm(place({.pitch = 90}) - cv::Vec3d(0, -2, 2)) < 1e-9);
        const PointCloud cloud{.points = {{0, 0, 3}, {0.02F, 0, 1}, {0.5, 0, 1}}};
        QCOMPARE(pick_point(cloud, viewer_camera({}, camera, 2, {100, 100}), {49.5, 49.5}, 4), 1);
    }
};

QTEST_APPLESS_MAIN(CloudTest)
#include "cloud_test.moc"
