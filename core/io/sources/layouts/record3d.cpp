#include <opencv2/core/quaternion.hpp>

#include "core/io/sources/layouts/parts.h"

namespace depthlens {
namespace {

/// ARKit has the corner of the picture at 0, and its camera looks down -Z.
FrameFacts record3d_frame(const Json& json, size_t index, const Camera& common) {
    const auto item = [&](const char* key) {
        return json.contains(key) && index < json[key].size() ? json[key].at(index) : Json();
    };
    FrameFacts facts;
    if (const Json k = item("perFrameIntrinsicCoeffs"); !k.is_null())
        facts.camera =
            stated_camera(k.at(0), k.at(1), k.at(2).get<double>() - 0.5, k.at(3).get<double>() - 0.5, common.size);
    if (const Json time = item("frameTimestamps"); !time.is_null()) facts.seconds = time.get<double>();
    if (const Json p = item("poses"); !p.is_null()) {
        const cv::Quatd turn(p.at(3), p.at(0), p.at(1), p.at(2));
        if (std::abs(turn.norm() - 1) < 0.02)
            facts.pose =
                pose_from_placement(from_opengl_axes(rigid_motion(turn.toRotMat3x3(), {p.at(4), p.at(5), p.at(6)})));
    }
    return facts;
}

std::optional<LayoutFacts> describe_record3d(const FirstPictures& pictures) {
    const Path path = found_above(pictures.depth, "metadata.json", 1);
    std::optional<LayoutFacts> facts;
    if (path.empty() || extension_of(pictures.depth) != ".exr") return facts;
    read_json(path, [&](const Json& json) {
        if (!json.contains("K") || !json.contains("poses")) return;
        const Json& k = json["K"];  // by columns
        const Camera camera = stated_camera(k.at(0), k.at(4), k.at(6).get<double>() - 0.5, k.at(7).get<double>() - 0.5,
                                            stated_size(json.at("w"), json.at("h")));
        std::map<int64_t, FrameFacts> frames;
        for (size_t i = 0; i < json["poses"].size(); ++i)
            frames[static_cast<int64_t>(i)] = record3d_frame(json, i, camera);
        facts = {.known = KnownEncoding{.kind = DepthKind::Depth, .reason = "Record3D's unit", .along_ray = false},
                 .camera = camera,
                 .of_frame = looked_up_by_number(frames),
                 .files = {path},
                 .note = "metadata.json: Record3D cameras, poses and times."};
    });
    return facts;
}

}  // namespace

DataSetLayout record3d_layout() {
    return {describe_record3d};
}

}  // namespace depthlens
