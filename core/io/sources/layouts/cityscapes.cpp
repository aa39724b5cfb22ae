
#include "core/io/sources/layouts/parts.h"

namespace depthlens {
namespace {

/// disparity/SPLIT/CITY/CITY_SEQUENCE_FRAME_disparity.png has its camera in the same place under camera/.
Path cityscapes_camera_file(const Path& disparity) {
    const Path city = disparity.parent_path(), split = city.parent_path();
    const std::string name = disparity.stem().string();
    const std::string file = name.substr(0, name.rfind('_')) + "_camera.json";
    return is_file(city / file)
               ? city / file
               : split.parent_path().parent_path() / "camera" / split.filename() / city.filename() / file;
}

Camera cityscapes_camera(const Path& path) {
    Camera camera;
    read_json(path, [&](const Json& json) {
        const Json& lens = json.at("intrinsic");
        camera = stated_camera(lens.at("fx"), lens.at("fy"), lens.at("u0"), lens.at("v0"));
        camera.baseline = stated_scale(json.at("extrinsic").at("baseline"));
        camera.in_metres = true;
    });
    return camera;
}

std::optional<LayoutFacts> describe_cityscapes(const FirstPictures& pictures) {
    if (!matches(pictures.depth.filename().native(),
                 "*_[0-9][0-9][0-9][0-9][0-9][0-9]_[0-9][0-9][0-9][0-9][0-9][0-9]_disparity.png"))
        return std::nullopt;
    LayoutFacts facts{{.kind = DepthKind::Disparity,
                       .scale = 256,
                       .invalid = 0,
                       .reason = "it is named as Cityscapes' are",
                       .packing = Packing{.offset = -1}}};
    const Path path = cityscapes_camera_file(pictures.depth);
    if (!is_file(path)) return facts;
    facts.camera = cityscapes_camera(path);
    facts.files = {path};
    facts.note = path.filename().string() + ": Cityscapes camera.";
    facts.of_frame = [](const NumberedFile& map) {
        const Path own = cityscapes_camera_file(std::filesystem::absolute(map.path));
        return is_file(own) ? FrameFacts{cityscapes_camera(own)} : FrameFacts();
    };
    return facts;
}

}  // namespace

DataSetLayout cityscapes_layout() {
    return {describe_cityscapes};
}

}  // namespace depthlens
