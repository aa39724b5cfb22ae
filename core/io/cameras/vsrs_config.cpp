#include "core/io/cameras/readers.h"

#include <fmt/format.h>
#include <algorithm>
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/cameras/parts.h"

namespace depthlens::cameras {
namespace {

/// Paths count from the configuration's folder. One from another computer is looked for there by its last part.
Path path_in(const Field& field) {
    std::string text = field.text;
    std::ranges::replace(text, '\\', '/');
    const Path folder = field.file->parent_path();
    const Path stated = (folder / text).lexically_normal(), beside = folder / stated.filename();
    std::error_code ignored;
    return !std::filesystem::exists(stated, ignored) && std::filesystem::is_regular_file(beside, ignored) ? beside
                                                                                                          : stated;
}

std::vector<Camera> listed_cameras(const Field& list) {
    const Path path = path_in(list);
    try {
        return vsrs_cameras(path, camera_text(path));
    } catch (const InputError& error) {
        list.fail(error.what());
    }
}

Camera camera_named(const Field& name, const std::vector<Camera>& cameras) {
    const auto found =
        std::ranges::find(cameras, to_lower(name.text), [](const Camera& camera) { return to_lower(camera.name); });
    if (found == cameras.end()) name.fail(fmt::format("the camera file has no camera \"{:.40}\"", name.text));
    return *found;
}

DepthRange range_on(const std::string& side, const Fields& fields) {
    const Field& nearest = fields[side + "NearestDepthValue"];
    return range_of(nearest, nearest.number(), fields[side + "FarthestDepthValue"].number());
}

}  // namespace

Reading read_vsrs_config(const Source& source) {
    const Fields fields = named_lines(source.path, source.text, " \t");
    if (!fields.has("LeftCameraName") && !fields.has("LeftNearestDepthValue")) return std::nullopt;

    const std::vector<Camera> cameras = listed_cameras(fields["CameraParameterFile"]);
    const bool from_world_origin = source.hints.range_from_world_origin ||
                                   (fields.has("DepthType") && fields["DepthType"].whole_number(0, 1) == 1);
    CameraFile file{"VSRS configuration"};
    for (const std::string side : {"Left", "Right", "Virtual"}) {
        if (side != "Left" && !fields.has(side + "CameraName")) continue;
        CameraRecord record{camera_named(fields[side + "CameraName"], cameras)};
        record.camera.size = size_of(fields["SourceWidth"], fields["SourceHeight"]);
        // The virtual view has no range, but must face the way that the others do.
        const DepthRange range =
            source.hints.range ? *source.hints.range : range_on(side == "Virtual" ? "Left" : side, fields);
        set_levels(record, range, from_world_origin);
        if (const Field* name = fields.find({side + "ViewImageName"})) record.texture = path_in(*name);
        if (const Field* name = fields.find({side + "DepthMapName"})) record.depth = path_in(*name);
        file.records.push_back(record);
    }
    return file;
}

}  // namespace depthlens::cameras
