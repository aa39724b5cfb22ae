#include "core/io/sources/layouts/parts.h"

namespace depthlens {
namespace {

/// A scene has images/scene_cam_NN_geometry_hdf5 and _final_preview for each path of its camera. The first is taken.
Recognition recognise_hypersim(const Path& path, InputSpec input) {
    const Path images = is_folder(path / "images") ? path / "images" : path;
    for (const Path& geometry : is_folder(images) ? folders_in(images) : std::vector<Path>()) {
        const std::string name = geometry.filename().string();
        if (!matches(name, "scene_cam_*_geometry_hdf5")) continue;
        const Path previews = images / (name.substr(0, name.find("_geometry")) + "_final_preview");
        Path texture;
        for (const Path& file : is_folder(previews) ? files_in(previews) : std::vector<Path>()) {
            if (file.native().ends_with(".tonemap.jpg")) texture = previews / "frame.%d.tonemap.jpg";
            if (file.native().ends_with(".color.jpg") && texture.empty()) texture = previews / "frame.%d.color.jpg";
        }
        return with_pictures(std::move(input), texture, geometry / "frame.%d.depth_meters.hdf5",
                             "It is a scene of Hypersim's; " + name + " is opened.");
    }
    return {};
}

std::optional<LayoutFacts> describe_hypersim(const FirstPictures& pictures) {
    if (!pictures.depth.native().ends_with(".depth_meters.hdf5")) return std::nullopt;
    // Most of its scenes have a view of 60 degrees across.
    Camera camera = Camera::assume(pictures.size);
    camera.fx = camera.fy = pictures.size.width / 2.0 / std::tan(CV_PI / 6);
    return LayoutFacts{
        {.kind = DepthKind::Depth, .reason = "it is named as Hypersim's are", .along_ray = true}, camera, true};
}

}  // namespace

DataSetLayout hypersim_layout() {
    return {describe_hypersim, recognise_hypersim};
}

}  // namespace depthlens
