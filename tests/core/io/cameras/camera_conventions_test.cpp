#include <fmt/format.h>
#include <QTest>
#include <opencv2/calib3d.hpp>

#include "core/data/distance.h"
#include "core/geometry/point_cloud.h"
#include "core/io/cameras/camera_file.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

cv::Vec4d lens_of(const Camera& camera) {
    return {camera.fx, camera.fy, camera.cx, camera.cy};
}

cv::Point2d seen_at(const Camera& camera, const cv::Vec3d& point) {
    return camera.project(transform(camera.camera_from_world, point));
}

/// A pair that is not rectified, and what OpenCV makes of it.
struct Rig {
    Rig() {
        cv::Rodrigues(cv::Vec3d(0.02, -0.05, 0.01), r);
        cv::stereoRectify(k[0], d, k[1], d, {64, 48}, r, t, turn[0], turn[1], p[0], p[1], q, 0);
    }

    /// Where each camera sees `point`, which is in the left one's frame.
    cv::Point2d pixel(int side) const {
        std::vector<cv::Point2d> found;
        cv::projectPoints(std::vector<cv::Point3d>{side == 0 ? point : r * point + t}, cv::Vec3d(), cv::Vec3d(),
                          k[side], d, found);
        return found[0];
    }

    cv::Point2d rectified_pixel(int side) const {
        std::vector<cv::Point2d> found;
        cv::undistortPoints(std::vector{pixel(side)}, found, k[side], d, turn[side], p[side]);
        return found[0];
    }

    cv::Matx33d k[2]{{100, 0, 30, 0, 110, 20, 0, 0, 1}, {102, 0, 33, 0, 111, 22, 0, 0, 1}}, r;
    cv::Vec3d t{-0.1, 0.004, 0.002}, point{0.2, -0.1, 2};
    cv::Matx<double, 1, 5> d{-0.1, 0.01, 0, 0, 0};
    cv::Mat1d turn[2], p[2], q;
};

std::string list_of(const cv::Mat1d& matrix) {
    return fmt::format("[{}]", fmt::join(matrix.begin(), matrix.end(), ", "));
}

}  // namespace

class CameraConventionsTest : public QObject {
    Q_OBJECT

    Scratch scratch_;

    CameraFile read(const std::string& text) const { return read_camera_file(scratch_.file("camera", text)); }

    Path stored(const std::string& name, const std::vector<std::pair<std::string, cv::Mat>>& matrices) const {
        cv::FileStorage storage((scratch_ / name).string(), cv::FileStorage::WRITE);
        storage << "imageSize" << cv::Size(64, 48);
        for (const auto& [key, matrix] : matrices) storage << key << matrix;
        return scratch_ / name;
    }

    CameraRecord immersive(const std::string& range, cv::Vec2d focal = {100, 110}, const std::string& more = "") const {
        // moc cannot read raw strings with odd braces, so the quotes are put in afterwards.
        std::string json = fmt::format(
            "{{{}'cameras':[{{'Name':'a \\' inf','Projection':'Perspective','Resolution':[64,48],'Focal':[{},{}],"
            "'Principle_point':[30.5,20.5],'Position':[1,2,3],'Rotation':[90,0,0],'Depth_range':[{}]}}]}}",
            more, focal[0], focal[1], range);
        std::ranges::replace(json, '\'', '"');
        return read(json).records[0];
    }

private slots:
    void immersive_far_may_be_infinite() {
        for (const char* far : {"\"inf\"", "\"Infinity\"", "Infinity", "inf", "null", "3.4028235e38"}) {
            const CameraRecord record = immersive(fmt::format("0.5, {}", far));
            DepthEncoding encoding = make_encoding(DepthKind::Level, 1, 8);
            encoding.range = record.range;
            const DepthMap depth = DepthMap::from_stored(cv::Mat1f({1, 3}, {255.F, 51.F, 0.F}), encoding);
            const cv::Mat1f z = distances(depth, law_for(depth, record.camera));
            QVERIFY2(z(0) == 0.5F && z(1) == 2.5F && std::isnan(z(2)), far);
            QCOMPARE(record.camera.name, "a \" inf");
        }
        for (const char* range : {"\"inf\", 1", "1, NaN", "1, -5", "0, \"inf\""})
            QVERIFY2(refusal_of([&] { immersive(range); }).contains("Depth_range"), range);
    }

    void immersive_focal_lengths_and_distances_may_be_negative() {
        for (int signs = 0; signs < 8; ++signs) {
            const cv::Vec3d s(signs & 1 ? -1 : 1, signs & 2 ? -1 : 1, signs & 4 ? -1 : 1);
            const CameraRecord record = immersive(fmt::format("{}, {}", s[2], 9 * s[2]), {100 * s[0], 110 * s[1]});
            QVERIFY((record.range == DepthRange{1, 9}));
            // The format sees (X, Y, Z) at (cx - fx Y / X, cy - fy Z / X). This camera's X is the world's Y.
            const double x = 2 * s[2], y = -20 * x / (100 * s[0]), z = 10 * x / (110 * s[1]);
            cv::Vec3d point(-(2 + x), -(3 + z), 1 - y);
            if (s[0] * s[1] * s[2] < 0) point = point.mul({s[0] * s[2], s[1] * s[2], s[2]});
            const Camera& camera = record.camera;
            QCOMPARE_LT(cv::norm(transform(camera.world_from_camera(), camera.back_project({50, 10}, 2)) - point),
                        1e-9);
            QCOMPARE(cv::determinant(camera.camera_from_world.get_minor<3, 3>(0, 0)), 1.0);
        }
    }

    void immersive_lengths_are_metres_unless_it_says_not() {
        QVERIFY(immersive("1, 9").camera.in_metres);
        QVERIFY(!immersive("1, 9", {100, 110}, "'lengthsInMeters': false,").camera.in_metres);
    }

    void a_panorama_has_a_surface_all_round() {
        const Camera camera{.size = {36, 18},
                            .fx = 18 / CV_PI,
                            .fy = 18 / CV_PI,
                            .cx = 17.5,
                            .cy = 8.5,
                            .projection = Projection::Equirectangular};
        CloudOptions options;
        options.style = CloudStyle::Surface;
        QCOMPARE(std::ssize(make_cloud(cv::Mat1f(18, 36, 2), camera, {}, options).triangles), 2 * 35 * 17);
    }

    void ros_pictures_are_the_binned_region_of_interest() {
        const std::string message =
            "height: 96\nwidth: 128\ndistortion_model: plumb_bob\nd: []\nk:\n- 100\n- 0\n- 63.5\n- 0\n- 110\n- 47.5\n- "
            "0\n- 0\n- 1\n"
            "r: [0,0,0,0,0,0,0,0,0]\np: [80,0,63.5,0, 0,80,47.5,0, 0,0,1,0]\n";
        const auto with = [&](int bin, int width) {
            return read(fmt::format("{0}binning_x: {1}\nbinning_y: {1}\nroi:\n  x_offset: 32\n  y_offset: 24\n  "
                                    "height: 48\n  width: {2}\n---\n",
                                    message, bin, width))
                .records;
        };
        QVERIFY(lens_of(with(0, 64)[0].camera) == cv::Vec4d(100, 110, 31.5, 23.5));
        QVERIFY(lens_of(with(2, 64)[0].camera) == cv::Vec4d(50, 55, 15.5, 11.5));
        QVERIFY(lens_of(with(2, 64)[1].camera) == cv::Vec4d(40, 40, 15.5, 11.5));
        QCOMPARE(with(2, 64)[0].camera.size, cv::Size(32, 24));
        QVERIFY(lens_of(read(message).records[0].camera) == cv::Vec4d(100, 110, 63.5, 47.5));
        QVERIFY(refusal_of([&] { with(1, 100); }).contains("roi.width"));
    }

    void ros_left_and_right_make_a_stereo_pair() {
        const Rig rig;
        const cv::Vec3d in_world = cv::Matx33d(rig.turn[0]) * rig.point;
        for (const int side : {0, 1}) {
            const CameraFile file = read(fmt::format(
                "camera_matrix:\n  data: {}\ndistortion_model: plumb_bob\ndistortion_coefficients:\n  data: {}\n"
                "rectification_matrix:\n  data: {}\nprojection_matrix:\n  data: {}\n",
                list_of(cv::Mat1d(rig.k[side])), list_of(cv::Mat1d(rig.d)), list_of(rig.turn[side]),
                list_of(rig.p[side])));
            QCOMPARE_LT(cv::norm(seen_at(file.records[0].camera, in_world) - rig.pixel(side)), 1e-4);
            QCOMPARE_LT(cv::norm(seen_at(file.records[1].camera, in_world) - rig.rectified_pixel(side)), 1e-4);
            QVERIFY(file.records[0].camera.in_metres);
            if (side == 1) QCOMPARE(file.records[1].camera.baseline.value(), cv::norm(rig.t));
        }
    }

    void ros_says_what_it_cannot_use() {
        QVERIFY(
            read("distortion_model: equidistant\nD: [0,0,0,0]\nK: [9,0,3,0,9,2,0,0,1]\n").notes.at(0).find("fisheye") !=
            std::string::npos);
        QVERIFY(refusal_of([&] { read("distortion_model: ''\nK: [0,0,0,0,0,0,0,0,0]\n"); }).contains("not calibrated"));
    }

    void opencv_single_cameras_have_many_names() {
        const Rig rig;
        for (const std::string ending : {".xml", ".yml", ".json"}) {
            for (const auto& [k, d] : {std::pair("camera_matrix", "distortion_coefficients"),
                                       {"cameraMatrix", "distCoeffs"},
                                       {"K", "D"},
                                       {"camera_matrix", "dist_coeffs"}}) {
                const Camera camera =
                    read_camera_file(stored("a" + ending, {{k, cv::Mat(rig.k[0])}, {d, cv::Mat(rig.d)}}))
                        .records.at(0)
                        .camera;
                QCOMPARE(camera.size, cv::Size(64, 48));
                QCOMPARE_LT(cv::norm(seen_at(camera, rig.point) - rig.pixel(0)), 1e-6);
            }
        }
    }

    void opencv_stereo_rigs_come_in_one_file_or_two() {
        const Rig rig;
        std::vector<std::pair<std::string, cv::Mat>> lenses{
            {"M1", cv::Mat(rig.k[0])}, {"D1", cv::Mat(rig.d)}, {"M2", cv::Mat(rig.k[1])}, {"D2", cv::Mat(rig.d)}},
            all{{"R", cv::Mat(rig.r)}, {"T", cv::Mat(rig.t)}, {"R1", rig.turn[0]}, {"R2", rig.turn[1]},
                {"P1", rig.p[0]},      {"P2", rig.p[1]},      {"Q", rig.q}};
        stored("extrinsics.yml", all);
        all.insert(all.end(), lenses.begin(), lenses.end());
        for (const Path& path :
             {stored("intrinsics.yml", lenses), stored("stereo.xml", all), stored("stereo.yml", all)}) {
            const CameraFile file = read_camera_file(path);
            for (const int side : {0, 1}) {
                QCOMPARE_LT(cv::norm(seen_at(file.records.at(side).camera, rig.point) - rig.pixel(side)), 1e-4);
                QCOMPARE_LT(cv::norm(seen_at(file.records.at(2 + side).camera, rig.point) - rig.rectified_pixel(side)),
                            1e-4);
            }
        }
    }

    void opencv_q_alone_turns_disparity_into_distance() {
        const Rig rig;
        const Camera camera = read_camera_file(stored("q.xml", {{"Q", rig.q}})).records[0].camera;
        const cv::Vec4d point = cv::Matx44d(rig.q) * cv::Vec4d(5, 7, 30, 1);
        QCOMPARE(known_law(make_encoding(DepthKind::Disparity), camera).value().distance(30), point[2] / point[3]);
    }

    void damaged_xml_is_named_and_other_xml_is_no_camera() {
        const std::string start = "\n<opencv_storage>\n<K type_id=\"opencv-matrix\">";
        std::string deep = start;
        for (int i = 0; i < 100'000; ++i) deep += "<a>";
        QVERIFY(refusal_of([&] { read(start + "<data>1 2"); }).contains("line 3: the XML is damaged"));
        QVERIFY(refusal_of([&] { read(deep); }).contains("nested too deeply"));
        QVERIFY(refusal_of([&] { read("<!DOCTYPE a [<!ENTITY b \"c\">]>" + start); }).contains("DOCTYPE"));
        QVERIFY(!looks_like_camera_file(scratch_.file("other.xml", "<annotation><fx>1</fx></annotation>")));
    }
};

QTEST_APPLESS_MAIN(CameraConventionsTest)
#include "camera_conventions_test.moc"
