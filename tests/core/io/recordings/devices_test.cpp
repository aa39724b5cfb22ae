#include <QTest>

#include "core/data/distance.h"
#include "core/pipeline/open_input.h"
#include "tests/support/device_files.h"
#include "tests/support/memory.h"
#include "tests/support/room.h"
#include "tests/support/sample_files.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

double metres_at(const FramePtr& frame, cv::Point pixel) {
    const DistanceLaw law = law_for(*frame->first().depth, *frame);
    return law.unit == "m" ? distance_at(*frame->first().depth, law, pixel) : -1;
}

const cv::Mat3b& photo() {
    static const cv::Mat3b picture(60, 80, {10, 20, 200});
    return picture;
}

}  // namespace

class DevicesTest : public QObject {
    Q_OBJECT

private slots:
    void an_azure_kinect_has_its_modes_cameras() {
        const Scratch scratch;
        const std::string whole = kinect_recording(4);
        const FrameSourcePtr source = open_input(discover({scratch.file("a.mkv", whole)}));
        QCOMPARE(source->frame_count(), 4);
        const View view = source->frame(2, {})->first();
        QVERIFY(view.is_registered() && view.depth->value_at({32, 18}) == 1.002 &&
                (*view.texture)(0, 0) == cv::Vec3b(10, 20, 30));
        QVERIFY(std::abs(view.time.value_or(0) - 0.2) < 1e-9);
        // 64x36 is the middle of a sensor of 64x48. 40x36 begins at (12, 11.25) of one of 64x64.
        QCOMPARE(cv::Vec4d(view.camera.fx, view.camera.fy, view.camera.cx, view.camera.cy),
                 cv::Vec4d(32, 32, 31.5, 17.5));
        const Camera& own = view.recorded.camera;
        QCOMPARE(cv::Vec4d(own.fx, own.cx, own.cy, own.camera_from_world(0, 3)), cv::Vec4d(32, 19.5, 20.25, 0.032));

        const FrameSourcePtr cut = open_input(discover({scratch.file("b.mkv", whole.substr(0, whole.size() - 100))}));
        QVERIFY(cut->frame_count() == 3 && has_note(*cut->frame(2, {}), "cut off"));
    }

    void android_photos_follow_their_laws() {
        const Scratch scratch;
        const cv::Mat1b fifth(30, 40, 51);
        const std::string range = "GDepth:Near='1' GDepth:Far='6' GDepth:Units='m' GDepth:Format=";
        const FramePtr inverse =
            dropped(scratch.file("a/a.jpg", gdepth_photo(photo(), fifth, range + "'RangeInverse'")));
        // far near / (far - d (far - near)), and d (far - near) + near.
        QVERIFY(std::abs(metres_at(inverse, {9, 9}) - 1.2) < 1e-5);
        QCOMPARE(inverse->first().number_in_file({9, 9}), 51.F);
        QVERIFY(
            std::abs(metres_at(dropped(scratch.file("b/a.jpg", gdepth_photo(photo(), fifth, range + "'RangeLinear'"))),
                               {9, 9}) -
                     2) < 1e-5);
        QVERIFY(std::abs(metres_at(dropped(scratch.file("c/a.jpg", dynamic_depth_photo(photo(), fifth))), {9, 9}) -
                         2.02) < 1e-5);
    }

    void a_portrait_is_turned_with_its_depth() {
        const Scratch scratch;
        cv::Mat1b levels(30, 40, 200);
        levels(0, 0) = 7;
        const FramePtr frame = dropped(scratch.file(
            "a.jpg", gdepth_photo(photo(), levels, "GDepth:Format='RangeInverse' GDepth:Near='1' GDepth:Far='6'", 6)));
        QCOMPARE(frame->size(), cv::Size(60, 80));
        QCOMPARE(frame->first().number_in_file({59, 0}), 7.F);
        QCOMPARE(metres_at(frame, {9, 9}), -1.0);  // it names no unit
    }

    void an_iphone_photo_has_disparity_and_a_camera() {
        const Scratch scratch;
        const FramePtr frame = dropped(scratch.file("a.jpg", apple_photo(photo(), cv::Mat1b(30, 40, 85))));
        QVERIFY(std::abs(metres_at(frame, {9, 9}) - 1) < 1e-5);
        QCOMPARE(cv::Vec2d(frame->first().camera.fx, frame->first().camera.cx), cv::Vec2d(90, 39.5));
    }

    void each_portrait_of_a_folder_keeps_its_own_size_and_range() {
        const Scratch scratch;
        const std::string law = "GDepth:Format='RangeLinear' GDepth:Units='m' GDepth:Near='1' GDepth:Far=";
        scratch.file("p/IMG_1.jpg", gdepth_photo(photo(), cv::Mat1b(30, 40, 51), law + "'6'"));
        scratch.file("p/IMG_2.jpg", gdepth_photo(photo(), cv::Mat1b(30, 40, 51), law + "'11'", 6));
        const FramePtr second = open_input(discover({scratch / "p"}))->frame(1, {});
        QCOMPARE(second->size(), cv::Size(60, 80));
        QVERIFY(std::abs(metres_at(second, {9, 9}) - 3) < 1e-5);
    }

    void a_heic_without_depth_is_a_photo() {
        const Scratch scratch;
        write_heic(scratch / "a.heic", cv::Mat1b(64, 96, 120));
        const FramePtr frame = open_input({.texture = scratch / "a.heic"})->frame(0, {});
        QVERIFY(frame->size() == cv::Size(96, 64) && std::abs((*frame->first().texture)(5, 5)[1] - 120) <= 3);
        QVERIFY(refusal_of([&] {
                    open_input({.depth = scratch / "a.heic"});
                }).contains("a.heic: this HEIC photo has no depth"));
        const Path cut = scratch.file("b.heic", content_of(scratch / "a.heic").substr(0, 100));
        QVERIFY(refusal_of([&] { dropped(cut); }).contains("b.heic: the HEIC data are damaged"));
    }

    void hdf5_arrays_are_found_by_name_and_shape() {
        const Scratch scratch;
        cv::Mat1b planes(3, 120 * 160, 10);
        planes.row(0) = 200;
        write_hdf5(scratch / "a.h5", {{"rgb", {3, 120, 160}, planes},
                                      {"labels", {120, 160}, cv::Mat1b(120, 160, 1)},
                                      {"sensor/depth", {120, 160}, room_metres()},
                                      {"K", {3, 3}, cv::Mat1f({3, 3}, {120, 0, 79.5, 0, 121, 59.5, 0, 0, 1})}});
        const View view = dropped(scratch / "a.h5")->first();
        QVERIFY(same_pixels(view.depth->values(), room_metres()) && view.depth->encoding.kind == DepthKind::Depth);
        QVERIFY((*view.texture)(0, 0) == cv::Vec3b(10, 10, 200) && view.camera.fy == 121);
    }

    void matlab_arrays_run_by_columns() {
        const Scratch scratch;
        cv::Mat1f frames;
        cv::vconcat(room_metres().t(), room_metres().t() * 2, frames);
        for (const bool as_hdf5 : {false, true}) {
            const Path path = scratch / (as_hdf5 ? "new/a.mat" : "old/a.mat");
            write_matlab(path,
                         {{"images", {120, 160, 3, 2}, cv::Mat1b(6, 120 * 160, 9)},
                          {"rawDepths", {120, 160, 2}, frames * 0},
                          {"depths", {120, 160, 2}, frames}},
                         as_hdf5);
            const FrameSourcePtr source = open_input(discover({path}));
            QCOMPARE(source->frame_count(), 2);
            QVERIFY(same_pixels(source->frame(1, {})->first().depth->values(), room_metres() * 2));
            std::filesystem::resize_file(path, 200);
            QVERIFY(refusal_of([&] { dropped(path)->size(); }).contains("a.mat: "));
        }
    }

    void a_matlab_name_of_gigabytes_is_refused() {
        const Scratch scratch;
        // A matrix: its flags, its two dimensions, and the length of its name.
        std::string variable;
        for (const size_t number : {14UL, 48UL, 6UL, 8UL, 6UL, 0UL, 5UL, 8UL, 20UL, 30UL, 1UL, 0x7F000005UL, 0UL, 0UL})
            variable += little(number, 4);
        const Path path =
            scratch.file("a.mat", "MATLAB 5.0" + std::string(114, ' ') + little(0x100, 2) + "IM" + variable);
        QVERIFY(refusal_of([&] { open_input({.depth = path}); }).contains("a.mat: the MATLAB data are damaged"));
    }

    void an_array_that_is_only_claimed_is_refused_in_little_memory() {
        const Scratch scratch;
        write_hdf5(scratch / "a.h5", {{"depth", {8000, 8000}, cv::Mat1f()}});
        write_hdf5(scratch / "b.h5", {{"depth", {60000, 60000}, cv::Mat1f()}});
        QVERIFY(refusal_of([&] { dropped(scratch / "b.h5"); }).contains("limits"));
        const MemoryCap cap(status_mib("VmData") + 50);
        QVERIFY(refusal_of([&] { dropped(scratch / "a.h5"); }).contains("truncated"));
    }
};

QTEST_APPLESS_MAIN(DevicesTest)
#include "devices_test.moc"
