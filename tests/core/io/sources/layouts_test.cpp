#include <fmt/format.h>
#include <opencv2/imgcodecs.hpp>

#include <QTest>
#include <bit>

#include "core/io/writers/depth_file.h"
#include "core/io/writers/sequence_writer.h"
#include "core/pipeline/open_input.h"
#include "tests/support/device_files.h"
#include "tests/support/room.h"
#include "tests/support/ros_files.h"
#include "tests/support/sample_files.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

/// The board is where it should be, in both pictures.
bool shows_the_room(const FramePtr& frame, double value = 1.5) {
    const View& view = frame->first();
    return view.texture && (*view.texture)(on_board)[1] < 90 &&
           std::abs(view.depth->value_at(on_board) / value - 1) < 1e-3;
}

cv::Vec4d intrinsics_of(const FramePtr& frame) {
    const Camera& camera = frame->first().camera;
    return camera.assumed ? cv::Vec4d() : cv::Vec4d(camera.fx, camera.fy, camera.cx, camera.cy);
}

cv::Vec4d room_lens() {
    return {120, 120, 79.5, 59.5};
}

cv::Mat1w rotated_bits() {
    cv::Mat1w depth = room_integers(1000);
    for (uint16_t& number : depth) number = std::rotl(number, 3);
    return depth;
}

cv::Mat3b colour_bytes() {
    cv::Mat3b picture(120, 160);
    const cv::Mat1f metres = room_metres();
    for (int i = 0; i < 120 * 160; ++i) {
        const int number = cvRound(metres(i) / 1000 * ((1 << 24) - 1));
        picture(i) = cv::Vec3b(number >> 16, number >> 8 & 255, number & 255);
    }
    return picture;
}

void export_depth(const FrameSource& source, const Path& target) {
    SequenceWriter writer(target, source, {});
    for (int i = 0; i < source.frame_count(); ++i) {
        const FramePtr frame = source.frame(i, {});
        writer.write(i, {.depth = frame->first().depth}, frame->first());
    }
    writer.commit();
}

}  // namespace

class LayoutsTest : public QObject {
    Q_OBJECT

private slots:
    void a_data_set_is_found_from_its_top_and_read_in_its_unit_data() {
        QTest::addColumn<QString>("photo");
        QTest::addColumn<QString>("depth");
        QTest::addColumn<double>("scale");
        QTest::addColumn<QString>("file");
        QTest::addColumn<QString>("text");
        QTest::newRow("BOP")
            << "test/000002/rgb/000007.jpg"
            << "test/000002/depth/000007.png" << 5000.0 << "test/000002/scene_camera.json"
            << R"({"0":{"cam_K":[9,0,3,0,9,2,0,0,1],"depth_scale":1},"7":{"cam_K":[120,0,79.5,0,120,59.5,0,0,1],"depth_scale":0.2}})";
        QTest::newRow("Replica")
            << "office/results/frame000000.jpg"
            << "office/results/depth000000.png" << 6553.5 << "cam_params.json"
            << R"({"camera":{"w":160,"h":120,"fx":120,"fy":120,"cx":79.5,"cy":59.5,"scale":6553.5}})";
        QTest::newRow("nerfstudio")
            << "pictures/a.jpg"
            << "maps/b.png" << 4000.0 << "transforms.json"
            << R"({"fl_x":120,"cx":80,"cy":60,"depth_unit_scale_factor":0.00025,"frames":[{"file_path":"./pictures/a.jpg","depth_file_path":"maps/b.png"}]})";
        QTest::newRow("Virtual KITTI") << "S/fog/frames/rgb/Camera_0/rgb_00000.jpg"
                                       << "S/fog/frames/depth/Camera_0/depth_00000.png" << 100.0
                                       << "S/fog/intrinsic.txt"
                                       << "frame cameraID K[0,0] K[1,1] K[0,2] K[1,2]\n0 0 120 120 79.5 59.5\n";
        QTest::newRow("ARKitScenes") << "lowres_wide/47_12.345.png"
                                     << "lowres_depth/47_12.345.png" << 1000.0
                                     << "lowres_wide_intrinsics/47_12.345.pincam"
                                     << "160 120 120 120 79.5 59.5";
        QTest::newRow("FoundationStereo") << "left.png"
                                          << "depth.png" << 1000.0 << "K.txt"
                                          << "120 0 79.5 0 120 59.5 0 0 1\n0.1\n";
        QTest::newRow("ORB-SLAM")
            << "rgb.png"
            << "depth.png" << 5208.0 << "settings.yaml"
            << "%YAML:1.0\nCamera.fx: 120\nCamera.fy: 120\nCamera.cx: 79.5\nCamera.cy: 59.5\nDepthMapFactor: 5208\n";
    }

    void a_data_set_is_found_from_its_top_and_read_in_its_unit() {
        QFETCH(QString, photo);
        QFETCH(QString, depth);
        QFETCH(double, scale);
        QFETCH(QString, file);
        QFETCH(QString, text);
        const Scratch scratch;
        scratch.image("set/" + photo.toStdString(), room_photo());
        scratch.image("set/" + depth.toStdString(), room_integers(scale));
        scratch.file("set/" + file.toStdString(), text.toStdString());
        scratch.image("set/a_model/skin.png", room_photo());
        const FramePtr frame = dropped(scratch / "set");
        QVERIFY(shows_the_room(frame));
        QCOMPARE(intrinsics_of(frame), room_lens());
    }

    void packed_numbers_are_unpacked_and_written_back_as_they_were() {
        const Scratch scratch;
        cv::Mat1w plus_one = cv::Mat1f(24 * 256 / room_metres() + 1);
        plus_one.col(0) = 0;
        const std::tuple<std::string, std::string, cv::Mat, double> sets[] = {
            {"SUNRGBD/a/image/1.jpg", "SUNRGBD/a/depth/1.png", rotated_bits(), 1.5},
            {"town/rgb/1.png", "town/depth/1.png", colour_bytes(), 1.5},
            {"city/leftImg8bit/val/a/a_000000_000019_leftImg8bit.png",
             "city/disparity/val/a/a_000000_000019_disparity.png", plus_one, 16}};
        for (const auto& [photo, depth, samples, value] : sets) {
            const Path texture = scratch.image(photo, room_photo());
            scratch.image(depth, samples);
            const FramePtr frame = dropped(scratch / photo.substr(0, photo.find('/')));
            QVERIFY2(shows_the_room(frame, value), depth.c_str());
            write_depth(scratch / "out/a.png", *frame->first().depth);
            QVERIFY(same_pixels(cv::imread((scratch / "out/a.png").string(), cv::IMREAD_UNCHANGED), samples));
            QVERIFY2(
                shows_the_room(open_input({.texture = texture, .depth = scratch / "out/a.png"})->frame(0, {}), value),
                depth.c_str());
            for (const char* name : {"b/%d.pfm", "c/%d.npy", "d/%d.tif"}) {
                export_depth(*open_input({.depth = scratch / depth}), scratch / name);
                const FramePtr again = open_input({.texture = texture, .depth = scratch / name})->frame(0, {});
                QVERIFY2(shows_the_room(again, value) &&
                             same_pixels(again->first().depth->valid, frame->first().depth->valid),
                         (depth + name).c_str());
                std::filesystem::remove_all((scratch / name).parent_path());
            }
        }
    }

    void a_truth_keeps_its_own_meaning_beside_a_described_depth() {
        const Scratch scratch;
        write_depth(scratch / "out/a.png", depth_of(room_integers(256), make_encoding(DepthKind::Depth, 256, 16)));
        scratch.file("scene/scene.json", R"({"scale": 4, "max_disparity": 60})");
        const Path truth = scratch.image("scene/truth.png", cv::Mat1b(120, 160, 40));
        const DepthPtr read = open_input({.depth = scratch / "out/a.png", .truth = truth})->frame(0, {})->truth();
        QVERIFY(read->encoding.kind == DepthKind::Disparity && read->value_at({0, 0}) == 10);
    }

    void a_description_lapses_when_its_files_are_replaced() {
        const Scratch scratch;
        export_depth(*open_input({.depth = scratch.image("in/1.png", room_integers(256)), .overrides = {.scale = 256}}),
                     scratch / "out/%d.png");
        QCOMPARE(dropped(scratch / "out")->first().depth->value_at(on_board), 1.5);
        scratch.image("out/1.png", room_integers(1000));
        QCOMPARE(dropped(scratch / "out")->first().depth->value_at(on_board), 1.5);
    }

    void a_colmap_workspace_has_a_camera_and_a_size_for_each_photo() {
        const Scratch scratch;
        const auto add = [&](const std::string& name, cv::Size size) {
            scratch.image("w/images/" + name, cv::Mat3b(size, cv::Vec3b(1, 2, 3)));
            scratch.file("w/stereo/depth_maps/" + name + ".geometric.bin",
                         fmt::format("{}&{}&1&", size.width, size.height) + bytes_of(cv::Mat1f(size, 7)));
        };
        add("a.jpg", {80, 60});
        add("side/b c.jpg", {60, 80});
        scratch.file("w/sparse/cameras.txt",
                     "# cameras\n7 PINHOLE 80 60 60 60 40 30\n2 SIMPLE_PINHOLE 60 80 70 30 40\n");
        scratch.file("w/sparse/images.txt", "2 1 0 0 0 0 0 5 2 side/b c.jpg\n\n1 1 0 0 0 1 0 0 7 a.jpg\n1 2 -1\n");
        const FramePtr second = open_input(discover({scratch / "w"}))->frame(1, {});
        QVERIFY(second->size() == cv::Size(60, 80) && second->first().depth->value_at({0, 0}) == 7 &&
                second->first().pose.value()(2, 3) == 5);
        QCOMPARE(intrinsics_of(second), cv::Vec4d(70, 70, 29.5, 39.5));
        export_depth(*open_input(discover({scratch / "w"})), scratch / "out");
        const FramePtr exported = open_input({.depth = scratch / "out"})->frame(1, {});
        QVERIFY(intrinsics_of(exported) == intrinsics_of(second) && exported->first().pose == second->first().pose);
        scratch.file("w/sparse/cameras.bin", colmap_cameras_bin());
        scratch.file("w/sparse/images.bin", colmap_images_bin());
        QCOMPARE(intrinsics_of(dropped(scratch / "w")), cv::Vec4d(60, 60, 39.5, 29.5));
        QCOMPARE(dropped(scratch / "w")->first().pose.value()(0, 3), 1.0);
    }

    void record3d_has_its_matrix_by_columns_and_looks_down_minus_z() {
        const Scratch scratch;
        qputenv("OPENCV_IO_ENABLE_OPENEXR", "1");
        scratch.image("r/rgb/0.jpg", room_photo());
        scratch.image("r/depth/0.exr", room_metres());
        scratch.file(
            "r/metadata.json",
            R"({"w":160,"h":120,"K":[120,0,0,0,120,0,80,60,1],"poses":[[0,0,0,1,0,0,2]],"frameTimestamps":[0.25]})");
        const FramePtr frame = dropped(scratch / "r");
        QVERIFY(shows_the_room(frame) && intrinsics_of(frame) == room_lens() && frame->first().time == 0.25);
        QCOMPARE(transform(frame->first().pose.value(), {0, 1, 0}), cv::Vec3d(0, -1, 2));
    }

    void reduced_copies_are_not_further_frames() {
        const Scratch scratch;
        for (const char* name : {"1.png", "2.png"}) {
            for (const std::string copy : {"/", "_2/"}) {
                scratch.image("s/images" + copy + name, room_photo());
                scratch.image("s/depths" + copy + name, room_integers(copy == "/" ? 1000 : 500));
            }
        }
        QVERIFY(shows_the_room(dropped(scratch / "s")));
    }

    void an_exported_sequence_keeps_its_times_its_list_and_its_camera() {
        const Scratch scratch;
        const Path bag = scratch.file("in/a.bag", ros1_bag(rig_messages(false, 4)));
        const FrameSourcePtr source = open_input({.texture = bag, .depth = bag, .frames = {1, 3, 2}});
        for (const char* name : {"a/out", "b/d_%04d.png", "c/out.mkv", "d/%d.pfm"}) {
            export_depth(*source, scratch / name);
            const FrameSourcePtr again = open_input({.texture = bag, .depth = scratch / name});
            QCOMPARE(again->frame_count(), 2);
            const View view = again->frame(1, {})->first();
            QVERIFY2(std::abs(view.depth->value_at({24, 30}) - 1.003) < 1e-6 && (*view.texture)(0, 0)[0] == 30, name);
            QCOMPARE(intrinsics_of(open_input({.depth = scratch / name})->frame(0, {})), cv::Vec4d(60, 60, 39.5, 29.5));
        }
        QVERIFY(content_of(scratch / "a/out.txt").ends_with("100.100000 out/000001.png\n100.300000 out/000003.png\n"));
        QCOMPARE(files_in(scratch / "a/out").size(), 2U);
        QCOMPARE(open_input({.depth = scratch / "a/out.txt"})->frame(0, {})->first().depth->encoding.scale, 1000.0);
    }

    void a_stored_png_with_a_description_of_version_1_opens() {
        const FramePtr frame = open_input({.depth = TEST_DATA "/version-1-described.png"})->frame(0, {});
        QCOMPARE(frame->first().depth->value_at({8, 8}), 384 / 256.0);
        QCOMPARE(intrinsics_of(frame), cv::Vec4d(9, 10, 7.5, 7.5));
    }

    void a_stored_description_of_version_1_opens() {
        const Scratch scratch;
        scratch.file("depthlens.json", content_of(TEST_DATA "/version-1.depthlens.json"));
        const FramePtr frame = dropped(scratch.image("0.pgm", cv::Mat1w(6, 8, 513)));
        const View& view = frame->first();
        QVERIFY(view.depth->encoding.kind == DepthKind::Disparity && view.depth->value_at({0, 0}) == 2);
        QVERIFY(view.time == 12.5 && view.pose.value()(0, 3) == 3 && view.camera.baseline == 0.2 &&
                view.camera.is_distorted());
        QCOMPARE(intrinsics_of(frame), cv::Vec4d(9, 10, 3.5, 2.5));
    }
};

QTEST_APPLESS_MAIN(LayoutsTest)
#include "layouts_test.moc"
