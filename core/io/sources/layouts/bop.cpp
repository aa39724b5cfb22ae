#include "core/base/text.h"
#include "core/io/sources/layouts/parts.h"

namespace depthlens {
namespace {

FrameFacts bop_frame(const Json& entry) {
    const Json& k = entry.at("cam_K");
    FrameFacts facts{stated_camera(k.at(0), k.at(4), k.at(2), k.at(5))};
    if (!entry.contains("cam_R_w2c") || !entry.contains("cam_t_w2c")) return facts;
    cv::Matx34d pose;
    for (int i = 0; i < 9; ++i) pose(i / 3, i % 3) = entry["cam_R_w2c"].at(i);
    for (int i = 0; i < 3; ++i) pose(i, 3) = entry["cam_t_w2c"].at(i).get<double>() / 1000;
    if (pose_from_placement(pose)) facts.pose = pose;
    return facts;
}

std::optional<LayoutFacts> describe_bop(const FirstPictures& pictures) {
    const Path& first = pictures.depth.empty() ? pictures.texture : pictures.depth;
    const Path path = found_above(first, "scene_camera.json", 1);
    if (path.empty()) return std::nullopt;
    LayoutFacts facts{.files = {path}, .note = "scene_camera.json: BOP cameras."};
    read_json(path, [&](const Json& json) {
        std::map<int64_t, FrameFacts> frames;
        for (const auto& [key, entry] : json.items()) {
            const double number = parse_number(key).value_or(-1);
            if (!(number >= 0 && number < 1e12)) continue;
            const FrameFacts& own = frames[static_cast<int64_t>(number)] = bop_frame(entry);
            if (facts.camera && static_cast<int64_t>(number) != number_of(first)) continue;
            facts.camera = own.camera;
            // Millimetres for each stored unit.
            facts.known = {.kind = DepthKind::Depth,
                           .scale = stated_scale(1000 / entry.value("depth_scale", 1.0)),
                           .reason = "scene_camera.json says so",
                           .scale_holds_for_floats = true};
        }
        if (frames.empty()) throw InputError("it describes no picture");
        facts.of_frame = looked_up_by_number(frames);
    });
    return facts;
}

}  // namespace

DataSetLayout bop_layout() {
    return {describe_bop};
}

}  // namespace depthlens
