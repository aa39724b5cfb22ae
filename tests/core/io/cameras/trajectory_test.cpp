#include <QTest>

#include "core/io/cameras/trajectory.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

class TrajectoryTest : public QObject {
    Q_OBJECT

private slots:
    void a_pose_between_two_is_half_way_in_place_and_turn() {
        // The second is a quarter turn about y, written with the quaternion's other sign.
        const Scratch scratch;
        const Trajectory trajectory(scratch.file(
            "t.txt", "# poses\r\n10.1\t2 0 0  0 -0.70711 0 -0.70711\r\n10.0,0,0,0,0,0,0,1\r\n11 2 0 0 0 0 0 1"));
        const cv::Matx34d camera_from_world = trajectory.at(10.05).value_or(cv::Matx34d());
        QVERIFY(cv::norm(transform(camera_from_world, {2, 0, 1}) - cv::Vec3d(0, 0, std::sqrt(2))) < 1e-4);
        QVERIFY(trajectory.at(11) && trajectory.of_frame(0) == cv::Matx34d::eye());
        QVERIFY(!trajectory.at(9.9) && !trajectory.at(10.5) && !trajectory.at(11.1) && !trajectory.of_frame(3));
    }

    void a_bad_line_is_named() {
        const Scratch scratch;
        for (const char* line : {"1 0 0 0 0 0 1", "1 0 0 0 0 0 0 1 5", "1 0 0 nan 0 0 0 1", "1 0 0 0 0 0 0 0"})
            QVERIFY(refusal_of([&] {
                        Trajectory(scratch.file("t.txt", std::string("0 0 0 0 0 0 0 1\n") + line)).size();
                    }).contains("t.txt: line 2"));
    }
};

QTEST_APPLESS_MAIN(TrajectoryTest)
#include "trajectory_test.moc"
