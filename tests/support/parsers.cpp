#include "tests/support/parsers.h"

#include <fmt/format.h>
#include <opencv2/imgcodecs.hpp>

#include <cstring>
#include <fstream>

#include "core/io/cameras/camera_file.h"
#include "core/io/cameras/trajectory.h"
#include "core/io/formats/multiview_file.h"
#include "core/io/sources/multiview_source.h"
#include "core/io/sources/pair_list.h"
#include "core/io/text/table_file.h"
#include "core/io/writers/multiview_writer.h"
#include "core/methods/coding/multiview/group_encoder.h"
#include "core/methods/detection/verified_model.h"
#include "core/methods/dss/model.h"
#include "core/methods/stereo/histograms.h"
#include "core/pipeline/presets.h"
#include "core/pipeline/project.h"
#include "core/studies/batch/result_file.h"
#include "tests/support/sample_files.h"
#include "tests/support/tagged_pictures.h"

namespace depthlens::test {
namespace {

using namespace std::string_literals;
using Samples = std::vector<std::string>;

cv::Mat picture(int type) {
    return noise({8, 6}, type, 1, 200);
}

void read_frames(const FrameSource& source) {
    source.frame(0, {});
    source.frame(source.frame_count() - 1, {});
}

void read_pictures(const Path& path) {
    const bool is_no_texture = !refusal_of([&] { read_frames(*open_files({.texture = path})); }).isEmpty();
    const bool is_no_depth = !refusal_of([&] { read_frames(*open_files({.depth = path})); }).isEmpty();
    if (is_no_texture && is_no_depth) throw InputError("neither");
}

/// `written` names what OpenCV is to add to the samples.
Parser pictures(const std::string& name, const std::vector<std::pair<const char*, int>>& written,
                const Samples& more = {}) {
    return {name, "picture",
            [=](const Scratch& scratch) {
                qputenv("OPENCV_IO_ENABLE_OPENEXR", "1");
                Samples samples = more;
                for (const auto& [ending, type] : written)
                    samples.push_back(content_of(scratch.image("made/a"s + ending, picture(type))));
                return samples;
            },
            read_pictures};
}

Parser texts(const std::string& name, const std::string& file_name, const Samples& samples,
             const std::function<void(const Path&)>& read) {
    return {name, file_name,
            [=](const Scratch& scratch) {
                scratch.image("a.png", picture(CV_8UC3));
                scratch.image("b.png", picture(CV_16U));
                scratch.file("a.raw", bytes_of(picture(CV_16U)));
                return samples;
            },
            read};
}

std::string released(const std::string& name) {
    return content_of(TEST_DATA "/" + name);
}

/// Damage would seldom get past the checksums, so they are made to fit.
const Path& resealed(const Path& path) {
    std::string bytes = content_of(path);
    for (size_t at = 8; at + 8 <= bytes.size();) {
        uint32_t length = 0;
        std::memcpy(&length, &bytes[at], sizeof length);
        bytes.replace(at + 4, 4, little(crc_of(std::string_view(bytes).substr(at + 8, length)), 4));
        at += size_t{8} + length;
    }
    std::ofstream(path, std::ios::binary) << bytes;
    return path;
}

/// A corner of a stored file's views, coded again with every tool. A run's time goes with the pixels that it renders.
std::string corner_of_multiview(const std::string& name) {
    const MultiviewOptions options{
        .sides = SideCoding::Repaired, .nonlinear = NonlinearUse::On, .models_noise = true, .block = 8};
    const FrameSourcePtr source = open_multiview(TEST_DATA "/" + name);
    const MultiviewInput input(*source, options);
    MultiviewHeader header = input.header();
    header.size = {24, 16};
    const cv::Rect corner({}, header.size);
    std::vector<CodecViews> frames = input.read_group(0, {});
    for (CodecViews& views : frames) {
        for (CodecView& view : views) view = {view.picture(corner).clone(), view.disparity(corner).clone()};
    }
    const CodedGroup group = encode_group(prepare_group(frames, header.rig, options), header, options);
    const std::vector<uchar> start = multiview_file_start(header), rest = multiview_file_group(group, header, 0);
    return std::string(start.begin(), start.end()).append(rest.begin(), rest.end());
}

Samples cameras() {
    Samples samples{
        "DepthType 1\nSourceWidth 8\nSourceHeight 6\nCameraParameterFile list.txt\nLeftCameraName a\n"
        "LeftNearestDepthValue 10\nLeftFarthestDepthValue 100\n",
        released("version-1.calibration.json")};
    for (const auto& [format, text] : camera_samples()) samples.push_back(text);
    return samples;
}

std::string small_verified_model() {
    const Forest forest{{built_in_verified_model().repair.trees[0]}};
    const std::vector<uchar> bytes = encode_verified_model({forest, forest, forest});
    return {bytes.begin(), bytes.end()};
}

std::string small_dss_model() {
    DssModel model = built_in_dss_model();
    model.vectors = model.vectors.rowRange(0, 2).clone();
    model.weights = model.weights.rowRange(0, 2).clone();
    return encode_dss_model(model);
}

/// Without its last 65,000 counts, on which most of the damage would be wasted.
std::string start_of_a_stereo_model() {
    stereo::Model model;
    model.disparities = {1, 2, 3};
    model.steps.fill(stereo::Histogram(stereo::Model::longest_step + 1, 1));
    const std::string text = text_of(model);
    return text.substr(0, text.find("luminances") + 40);
}

void read_completed_stereo_model(const Path& path) {
    std::vector<uchar> bytes = read_file(path);
    const QString refusal = refusal_of([&] { stereo::decode_model(bytes, path); });
    if (!refusal.contains("'luminances'") && !refusal.isEmpty()) throw InputError(refusal.toStdString());
    static const std::string rest = fmt::format(" {}", fmt::join(stereo::Model().luminances, " "));
    bytes.insert(bytes.end(), rest.begin(), rest.end());
    stereo::decode_model(bytes, path);
}

std::vector<Parser> picture_parsers() {
    const std::string array = npy("<f4", "6, 8", bytes_of(picture(CV_32F))), colours = bytes_of(picture(CV_8UC3));
    const std::string bmp_runs = "BM" + little(0, 8) + little(62, 4) + little(40, 4) + little(4, 4) + little(2, 4) +
                                 little(1, 2) + little(4, 2) + little(2, 4) + std::string(20, '\0') +
                                 "\7\7\7\0\11\11\11\0\4\1\0\0\0\4\x11\x10\0\1"s;
    return {pictures("netpbm", {{".pgm", CV_16U}, {".ppm", CV_8UC3}, {".pfm", CV_32F}, {".pfm", CV_32FC3}},
                     {"P2 # note\n2 2 9\n1 2 3 4\n", "PIEH" + little(8, 4) + little(6, 4) + bytes_of(picture(CV_32F))}),
            pictures("bmp", {{".bmp", CV_8U}, {".bmp", CV_8UC3}, {".bmp", CV_8UC4}}, {bmp_runs}),
            pictures("png_jpeg", {{".png", CV_16U}, {".png", CV_8UC4}, {".jpg", CV_8U}, {".jpg", CV_8UC3}}),
            pictures("tiff", {{".tif", CV_16U}, {".tif", CV_8UC3}, {".tif", CV_32F}}),
            pictures("exr", {{".exr", CV_32F}, {".exr", CV_32FC3}}),
            pictures("numpy", {},
                     {array, npy("|u1", "2, 3, 8, 3", colours, true), zip({{"depth.npy", array}}, true),
                      zip({{"a.npy", array}, {"depth.npy", array}}, false)}),
            pictures("y4m", {},
                     {"YUV4MPEG2 W8 H6 F30:1 Ip C444 XCOLORRANGE=FULL\nFRAME\n" + colours + "FRAME\n" + colours,
                      "YUV4MPEG2 W4 H6 Cmono16\nFRAME\n" + colours.substr(0, 48)}),
            texts("raw", "clip_8x6_yuv420p.yuv", {colours}, read_pictures),
            texts("raw_name", "name", {"a_8x4_yuv420p10le", "a_8x6_30fps_gray16"},
                  [](const Path& path) {
                      std::string name = content_of(path).substr(0, 100);
                      std::erase_if(name, [](char letter) { return letter == '/' || letter == 0; });
                      const Path link = path.parent_path() / (name + ".yuv");
                      std::filesystem::copy_file(path.parent_path() / "a.raw", link);
                      const QString refusal = refusal_of([&] { read_pictures(link); });
                      std::filesystem::remove(link);
                      if (!refusal.isEmpty()) throw InputError(refusal.toStdString());
                  }),
            texts("raw_metadata", "a_metadata.csv", {"Type,Depth\nFormat,Z16\nResolution x,8\nResolution y,6\n"},
                  [](const Path& path) { read_pictures(path.parent_path() / "a.raw"); })};
}

/// Several parts, windows, chroma, empty strips, no-data values and orientations.
Parser tagged_pictures() {
    const auto samples = [](const Scratch& scratch) {
        const cv::Mat1f values = picture(CV_32F), chroma(3, 4, 0.1F);
        return Samples{exr_of({{"a", {{"Y", values}, {"RY", chroma}, {"BY", chroma}}},
                               {.name = "b", .channels = {{"Z", values}}, .data = {2, -1, 8, 6}, .tiled = true}}),
                       tiff_of({}, picture(CV_16U), {{262, 0}, {274, 3}}, "9"),
                       with_orientation(content_of(scratch.image("made/a.png", picture(CV_8U))), 6, true, true)};
    };
    return {"tagged_pictures", "picture", samples, read_pictures};
}

Parser camera_documents() {
    const std::string lens = "100 0 30 0 110 20 0 0 1", matrix = " type_id=\"opencv-matrix\"><dt>d</dt><data>";
    return texts(
        "camera_documents", "camera",
        {"<?xml version=\"1.0\"?>\n<opencv_storage><imageSize>8 6</imageSize><M1" + matrix + lens + "</data></M1><M2" +
             matrix + lens + "</data></M2><R>1 0 0 0 1 0 0 0 1</R><T><_>-1</_><_>0</_><_>0</_></T><Q" + matrix +
             "1 0 0 -3 0 1 0 -2 0 0 0 9 0 0 1 0</data></Q></opencv_storage>",
         "width: 8\nheight: 6\ndistortion_model: plumb_bob\nk: [" + lens +
             "]\nr: [1,0,0,0,1,0,0,0,1]\n"
             "p: [9,0,3,-1,0,9,2,0,0,0,1,0]\nbinning_x: 2\nroi: {x_offset: 2, y_offset: 0, width: 4, height: 4}\n",
         R"({"cameras":[{"Name":"v0","Projection":"Perspective","Resolution":[8,6],"Focal":[-9,-9],
                      "Principle_point":[4,3],"Position":[0,0,0],"Rotation":[0,0,0],"Depth_range":[1,Infinity]}]})"},
        [](const Path& path) { read_camera_file(path); });
}

std::vector<Parser> other_parsers() {
    return {{"camera", "camera",
             [](const Scratch& scratch) {
                 scratch.file("list.txt", list_entry("a", "0\n0", turned, {}));
                 return cameras();
             },
             [](const Path& path) {
                 read_camera_file(path, {{8, 6}});
             }},
            texts("tum_list", "depth.txt", {"# depth\n1.5 b.png\n1.6 b.png\n"},
                  [](const Path& path) { read_frames(*open_files({.depth = path})); }),
            texts("score_table", "scores.csv",
                  {"depth,texture,mos,psnr\nb.png,a.png,1.5,3\n\"b.png\",a.png,2,4\nb.png,a.png,3,5\n",
                   "depth;DMOS\nb.png;1,5\nb.png;2\nb.png;3\n"},
                  [](const Path& path) { read_score_table(path); }),
            texts("pair_list", "pairs.csv",
                  {"texture,depth,name\na.png,b.png,\"x,y\"\n", "a.png\tb.png\n",
                   "texture;depth;x\n\x95\x5C.png;\xF1\xF2.png;1\n"},
                  [](const Path& path) { read_pair_list(path, {}); }),
            {"batch_results", "results.csv",
             [](const Scratch& scratch) {
                 ResultFile(scratch / "made.csv", {"bpr"}, {"faults"}, "1", true)
                     .add({"a", "a.png", "b.png", {{"bpr", 0.5}}});
                 return Samples{content_of(scratch / "made.csv")};
             },
             [](const Path& path) { ResultFile(path, {"bpr"}, {"faults"}, "1", false).find("a"); }},
            texts("project", "a.depthlens", {released("version-1.depthlens")},
                  [](const Path& path) { project_to_json(read_project(path), path.parent_path()); }),
            texts("presets", "presets.json", {released("version-1.presets.json")},
                  [](const Path& path) {
                      const Presets presets(path);
                      for (const std::string& name : presets.names("paper"))
                          presets.values("paper", name, bpr_option_table().values());
                  }),
            texts("multiview", "a.dlmv", {released("version-1.dlmv"), released("version-1-calibrated.dlmv")},
                  [](const Path& path) { MultiviewFile(resealed(path)).group(0); }),
            {"multiview_pictures", "a.dlmv",
             [](const Scratch&) {
                 return Samples{corner_of_multiview("version-1-rectified.dlmv"),
                                corner_of_multiview("version-1-calibrated.dlmv")};
             },
             [](const Path& path) { open_multiview(resealed(path))->frame(0, {}); }},
            texts("verified_model", "model", {small_verified_model()},
                  [](const Path& path) { decode_verified_model(read_file(path)).repair.probabilities({}); }),
            texts("trajectory", "groundtruth.txt",
                  {"# time tx ty tz qx qy qz qw\n1.0 0 0 0 0 0 0 1\n1.1 0.5 0 0 0 0.6 0 0.8\n"},
                  [](const Path& path) { Trajectory(path).at(1.05); }),
            texts("dss_model", "model", {small_dss_model()},
                  [](const Path& path) { decode_dss_model(read_file(path), "model").predict(DssFeatures()); }),
            texts("stereo_model", "model", {start_of_a_stereo_model()}, read_completed_stereo_model)};
}

}  // namespace

const std::vector<Parser>& parsers() {
    static const std::vector<Parser> all = [] {
        std::vector<Parser> list = picture_parsers();
        for (const Parser& parser : other_parsers()) list.push_back(parser);
        list.insert(list.end(), {tagged_pictures(), camera_documents()});
        for (const Parser& parser : recording_parsers()) list.push_back(parser);
        return list;
    }();
    return all;
}

bool accepts(const Parser& parser, const Scratch& scratch, std::string_view bytes) {
    return refusal_of([&] { parser.read_and_use(scratch.file(parser.file_name, bytes)); }).isEmpty();
}

}  // namespace depthlens::test
