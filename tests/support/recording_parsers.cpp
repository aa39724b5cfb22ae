#include "core/io/cameras/colmap.h"
#include "core/pipeline/open_input.h"
#include "tests/support/device_files.h"
#include "tests/support/parsers.h"
#include "tests/support/ros_files.h"
#include "tests/support/sample_files.h"

namespace depthlens::test {
namespace {

using Files = std::vector<std::string>;

void read_dropped(const Path& path) {
    const FrameSourcePtr source = open_input(discover({path}));
    source->frame(0, {});
    source->frame(source->frame_count() - 1, {});
}

/// Small pictures, so that damage mostly meets the structure round them.
BagMessages small_bag(bool is_cdr) {
    BagMessages messages = rig_messages(is_cdr, 0);
    for (const double time : {100.0, 100.1}) {
        messages.push_back({"/camera/depth/image_raw", "sensor_msgs/Image", time,
                            image_message(is_cdr, time, "depth_frame", "16UC1", cv::Mat1w(3, 4, 900))});
        messages.push_back({"/camera/color/image_raw", "sensor_msgs/Image", time,
                            image_message(is_cdr, time, "colour_frame", "rgb8", cv::Mat3b::zeros(3, 4))});
    }
    return messages;
}

Files ros1_samples(const Scratch&) {
    const std::string rvl = std::string(12, '\1') + little(4, 4) + little(1, 4) + little(0x13A12100, 4);
    return {ros1_bag(small_bag(false)), ros1_bag(small_bag(false), "lz4"), ros1_bag(small_bag(false), "bz2"),
            ros1_bag({{"/d/compressedDepth", "sensor_msgs/CompressedImage", 1,
                       compressed_message(false, "16UC1; compressedDepth rvl", rvl)}})};
}

/// A file of a data set's, beside one frame. A layout passes over a damaged file with a note, which counts as a
/// refusal.
Parser layout_file(const std::string& name, const std::string& file_name, const std::string& depth,
                   const std::string& text) {
    return {name, file_name,
            [=](const Scratch& scratch) {
                qputenv("OPENCV_IO_ENABLE_OPENEXR", "1");
                scratch.image(depth, depth.ends_with(".exr") ? cv::Mat(cv::Mat1f(6, 8, 2)) : cv::Mat1w(6, 8, 2000));
                scratch.image("a.png", cv::Mat3b(6, 8, {1, 2, 3}));
                return Files{text};
            },
            [=](const Path& path) {
                const FramePtr frame = open_input({.depth = path.parent_path() / depth})->frame(0, {});
                for (const std::string& note : frame->notes) {
                    if (note.starts_with("Not used")) throw InputError(note);
                }
            }};
}

Parser colmap_file(const std::string& name, const std::string& file_name, const std::string& content,
                   const std::string& other_name, const std::string& other) {
    return {name, file_name,
            [=](const Scratch& scratch) {
                scratch.file(other_name, other);
                return Files{content};
            },
            [](const Path& path) { read_colmap_model(path.parent_path() / ("images" + path.extension().string())); }};
}

}  // namespace

std::vector<Parser> recording_parsers() {
    const cv::Mat3b photo(6, 8, {10, 20, 200});
    const cv::Mat1b levels(6, 8, 51);
    const std::string lens = "7 PINHOLE 80 60 60 60 40 30\n", pose = "1 1 0 0 0 1 0 0 7 a.jpg\n1 2 -1\n";
    return {
        {"ros1_bag", "a.bag", ros1_samples, read_dropped},
        {"mcap", "a.mcap",
         [](const Scratch&) {
             return Files{mcap_file(small_bag(true)), mcap_file(small_bag(true), "zstd"),
                          mcap_file(small_bag(true), "", false)};
         },
         read_dropped},
        {"db3", "a.db3",
         [](const Scratch& scratch) {
             write_db3(scratch / "made/a.db3", small_bag(true));
             return Files{content_of(scratch / "made/a.db3")};
         },
         read_dropped},
        {"kinect", "a.mkv", [](const Scratch&) { return Files{kinect_recording(1)}; }, read_dropped},
        {"portrait", "a.jpg",
         [=](const Scratch&) {
             return Files{gdepth_photo(photo, levels, "GDepth:Format='RangeInverse' GDepth:Near='1' GDepth:Far='4'"),
                          dynamic_depth_photo(photo, levels), apple_photo(photo, levels)};
         },
         read_dropped},
        {"colmap_map", "a.geometric.bin", [](const Scratch&) { return Files{"4&3&1&" + bytes_of(cv::Mat1f(3, 4, 2))}; },
         read_dropped},
        colmap_file("colmap_cameras", "cameras.bin", colmap_cameras_bin(), "images.bin", colmap_images_bin()),
        colmap_file("colmap_images", "images.bin", colmap_images_bin(), "cameras.bin", colmap_cameras_bin()),
        colmap_file("colmap_cameras_text", "cameras.txt", lens, "images.txt", pose),
        colmap_file("colmap_images_text", "images.txt", pose, "cameras.txt", lens),
        layout_file(
            "nerfstudio", "transforms.json", "depths/a.png",
            R"({"fl_x":9,"w":8,"h":6,"depth_unit_scale_factor":0.01,"frames":[{"file_path":"a.png","depth_file_path":"depths/a.png",)"
            R"("transform_matrix":[[1,0,0,0],[0,1,0,0],[0,0,1,0]]}]})"),
        layout_file("bop", "scene_camera.json", "depth/0.png",
                    R"({"0":{"cam_K":[9,0,3,0,9,2,0,0,1],"depth_scale":0.1}})"),
        layout_file(
            "record3d", "metadata.json", "depth/0.exr",
            R"({"w":8,"h":6,"K":[9,0,0,0,9,0,4,3,1],"poses":[[0,0,0,1,0,0,0]],"frameTimestamps":[0],"perFrameIntrinsicCoeffs":[[9,9,4,3]]})"),
        layout_file("cityscapes", "a_000000_000019_camera.json", "a_000000_000019_disparity.png",
                    R"({"extrinsic":{"baseline":0.2},"intrinsic":{"fx":9,"fy":9,"u0":3,"v0":2}})"),
        layout_file("description", "depthlens.json", "0.pgm", content_of(TEST_DATA "/version-1.depthlens.json")),
    };
}

}  // namespace depthlens::test
