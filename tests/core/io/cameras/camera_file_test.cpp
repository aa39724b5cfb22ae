#include <fmt/format.h>
#include <QTest>
#include <cmath>

#include "core/data/distance.h"
#include "core/io/cameras/camera_file.h"
#include "tests/support/sample_files.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

/// What the K of `list_entry` sees at (u, v), at Z = 1.
cv::Vec3d ray(double u, double v) {
    return cv::Matx33d(100, 2, 30, 0, 110, 20, 0, 0, 1).inv() * cv::Vec3d(u, v, 1);
}

/// The point of the world that the product finds at `pixel`, in a map whose levels all stand for `z`.
cv::Vec3d found_point(const CameraRecord& record, cv::Point pixel, double z) {
    DepthEncoding encoding = make_encoding(DepthKind::Level, 1, 8);
    encoding.range = record.range;
    const DepthRange range = record.range.value();
    const double level = 255 * (1 / std::abs(z) - 1 / range.z_far) / (1 / range.z_near - 1 / range.z_far);
    const DepthMap depth = DepthMap::from_stored(cv::Mat1f(48, 64, static_cast<float>(level)), encoding);
    const DistanceLaw law = law_for(depth, record.camera);
    const double distance = distances(depth, law)(pixel);
    if (std::abs(distance - distance_at(depth, law, pixel)) > 1e-3) return cv::Vec3d::all(NAN);
    return transform(record.camera.world_from_camera(), record.camera.back_project(pixel, distance));
}

bool close(const cv::Vec3d& a, const cv::Vec3d& b) {
    return cv::norm(a - b) < 1e-3;
}

}  // namespace

class CameraFileTest : public QObject {
    Q_OBJECT

    Scratch scratch_;

    CameraFile read(const std::string& text, const CameraHints& hints = {}) const {
        return read_camera_file(scratch_.file("camera", text), hints);
    }

private slots:
    void each_format_is_known_by_its_content() {
        for (const auto& [format, text] : camera_samples()) {
            const CameraFile file = read(text);
            const Camera& camera = file.records[0].camera;
            QVERIFY2(file.format.starts_with(format), format.c_str());
            QVERIFY2(cv::Vec4d(camera.fx, camera.fy, camera.cx, camera.cy) == cv::Vec4d(100, 110, 30, 20),
                     format.c_str());
            QVERIFY(looks_like_camera_file(scratch_ / "camera"));
        }
    }

    void other_files_are_not_cameras() {
        for (const char* text :
             {"", "1 0 0 5\n0 1 0 0\n0 0 1 0\n0 0 0 1\n", "1.5 rgb/1.png\n", R"({"a":{"fx":1}})", "a: &a [*a]"})
            QVERIFY2(!looks_like_camera_file(scratch_.file("other", text)), text);
    }

    void baselines_and_poses_are_in_metres() {
        QCOMPARE(read(middlebury_camera).records[0].camera.baseline.value(), 0.2);
        QCOMPARE(read(middlebury_camera).records[1].camera.disparity_offset, 5.0);
        QCOMPARE(read(kitti_camera).records[0].camera.baseline.value(), 0.5);
        QVERIFY(close(transform(read(euroc_camera).records[0].camera.world_from_camera(), {1, 0, 0}), {1, 3, 3}));
    }

    void msr_has_y_upward_and_the_worlds_z() {
        const cv::Vec3d t(-3, 1, 2);
        const cv::Vec3d point = turned.t() * (60 * ray(50, 47 - 10) - t);
        const CameraFile file = read(list_entry("0", "0 0", turned, t), {{64, 48}, DepthRange{10, 100}});
        QVERIFY(close(found_point(file.records[0], {50, 10}, point[2]), {point[0], -point[1], point[2]}));
    }

    void vsrs_counts_z_either_way_and_from_either_origin() {
        const cv::Vec3d centre(-3, 1, 2);
        scratch_.file("sub/list.txt", list_entry("a", "0\n0", turned, centre));
        for (const double sign : {1, -1}) {
            for (const int type : {0, 1}) {
                const CameraFile file = read(fmt::format(
                    "DepthType {} # origin\nSourceWidth 64\nSourceHeight 48\nCameraParameterFile sub\\list.txt\n"
                    "LeftCameraName a\nLeftNearestDepthValue {}\nLeftFarthestDepthValue {}\nLeftDepthMapName "
                    ".\\d.yuv\n",
                    type, 10 * sign, 100 * sign));
                const cv::Vec3d point = turned * (sign * 60 * ray(50, 10)) + centre;
                QVERIFY(close(found_point(file.records[0], {50, 10}, type == 1 ? point[2] : 60), sign * point));
                QVERIFY(file.records[0].depth == scratch_ / "d.yuv");
            }
        }
    }

    void an_equirectangular_view_sees_all_round() {
        const CameraRecord record = read(R"({"cameras":[{"Name":"v0","Projection":"Equirectangular",
            "Resolution":[360,180],"Hor_range":[-180,180],"Ver_range":[-90,90],"Position":[1,2,3],
            "Rotation":[90,30,0],"Depth_range":[1,9],"HasInvalidDepth":true}]})")
                                        .records[0];
        const Camera& camera = record.camera;
        const auto seen = [&](cv::Point2d pixel) {
            return transform(camera.world_from_camera(), camera.back_project(pixel, 2));
        };
        // It stands 2 to the left, 3 up and 1 ahead, and looks to the left and 30 degrees down.
        QVERIFY(close(seen({179.5, 89.5}), {-2 - std::sqrt(3), -2, 1}));
        QVERIFY(close(seen({269.5, 89.5}), {-2, -3, 3}));
        QVERIFY(cv::norm(camera.project(camera.back_project({5, 170}, 2)) - cv::Point2d(5, 170)) < 1e-6);
        QVERIFY(record.invalid == 0);
    }

    void a_fault_is_named_with_its_line() {
        for (const auto& sample : std::vector<std::pair<std::string, QString>>{
                 {"fx: 1\nfy: nan\ncx: 1\ncy: 1", "camera: line 2: fy"},
                 {"fx: 1\nfy: 1\ncx: 1,5\ncy: 1", "line 3: cx"},
                 {"fx: 0\nfy: 1\ncx: 1\ncy: 1", "must be positive"},
                 {"{\"fx\": 1,\n\"fy\": \"a\", \"cx\": 1, \"cy\": 1}", "line 2: fy"},
                 {middlebury_camera + "doffs=6\n", "line 5: doffs: line 3 gives another"},
                 {list_entry("a", "0\n0", turned * 2, {}), "not a rotation"},
                 {list_entry("a", "0\n0", -turned, {}), "mirror"}}) {
            const QString refusal = refusal_of([&] { read(sample.first); });
            QVERIFY2(refusal.contains(sample.second), qPrintable(refusal));
            QVERIFY(looks_like_camera_file(scratch_ / "camera"));
        }
    }

    void a_file_cut_anywhere_is_refused_or_gives_a_usable_camera() {
        for (const auto& sample : camera_samples()) {
            for (size_t length = 0; length < sample.second.size(); ++length)
                refusal_of([&] { QVERIFY(read(sample.second.substr(0, length)).records.at(0).camera.fy > 0); });
        }
    }
};

QTEST_APPLESS_MAIN(CameraFileTest)
#include "camera_file_test.moc"
