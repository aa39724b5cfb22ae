#include <algorithm>
#include <utility>

#include "core/io/cameras/colmap.h"
#include "core/io/sources/layouts/parts.h"

namespace depthlens {
namespace {

/// The model's list of pictures in a dense workspace; empty for any other folder.
Path model_in(const Path& workspace) {
    for (const char* name : {"sparse/images.bin", "sparse/images.txt", "sparse/0/images.bin", "sparse/0/images.txt"}) {
        if (is_folder(workspace / "stereo" / "depth_maps") && is_file(workspace / name)) return workspace / name;
    }
    return {};
}

/// Empty unless the file lies in one.
Path workspace_of(const Path& file) {
    Path folder = file;
    for (int level = 0; level < 5 && !file.empty(); ++level) {
        folder = folder.parent_path();
        if (!model_in(folder).empty()) return folder.empty() ? "." : folder;
    }
    return {};
}

Path map_of(const Path& workspace, const std::string& picture, const char* pass) {
    return (workspace / "stereo" / "depth_maps" / (picture + pass)).lexically_normal();
}

/// The pictures that have a map: the geometric one, or else the photometric.
std::optional<std::vector<NumberedFile>> list_colmap(const Path& path, Purpose purpose) {
    const Path workspace = path.stem() == "images" && !has_raster_extension(path) ? workspace_of(path) : Path();
    if (workspace.empty()) return std::nullopt;
    std::vector<Camera> cameras = read_colmap_model(path);
    std::ranges::sort(cameras, natural_less, &Camera::name);
    std::vector<NumberedFile> files;
    for (const Camera& camera : cameras) {
        Path map = map_of(workspace, camera.name, ".geometric.bin");
        if (!is_file(map)) map = map_of(workspace, camera.name, ".photometric.bin");
        if (is_file(map))
            files.push_back({purpose == Purpose::Depth ? map : workspace / "images" / camera.name, std::ssize(files)});
    }
    if (files.empty()) throw InputError(path, "none of its pictures has a depth map; run patch_match_stereo first");
    return files;
}

Recognition recognise_colmap(const Path& path, InputSpec input) {
    if (const Path workspace =
            path.native().ends_with("metric.bin") ? workspace_of(std::filesystem::absolute(path)) : Path();
        !workspace.empty()) {
        const Path name = std::filesystem::absolute(path)
                              .lexically_relative(workspace / "stereo" / "depth_maps")
                              .replace_extension()
                              .replace_extension();
        if (is_file(workspace / "images" / name))
            return with_pictures(std::move(input), workspace / "images" / name, path,
                                 "Texture: the photo of that name in COLMAP's workspace.");
    }
    const Path model = model_in(path);
    if (model.empty()) return {};
    return with_pictures(std::move(input), is_folder(path / "images") ? model : Path(), model,
                         "It is a dense workspace of COLMAP's, whose model names the pictures.");
}

std::optional<LayoutFacts> describe_colmap(const FirstPictures& pictures) {
    if (!pictures.depth.native().ends_with("metric.bin")) return std::nullopt;
    LayoutFacts facts{{.kind = DepthKind::Depth,
                       .scale = 1,
                       .reason = "in the unit of COLMAP's model, which is metres only if it was scaled so",
                       .along_ray = false,
                       .scale_holds_for_floats = true}};
    facts.sizes_vary = true;
    const Path workspace = workspace_of(pictures.depth);
    if (workspace.empty()) return facts;
    facts.files = {model_in(workspace)};
    facts.note = "The cameras and poses are those of COLMAP's model.";
    std::map<Path, FrameFacts> by_map;
    for (Camera camera : read_colmap_model(facts.files[0])) {
        const cv::Matx34d pose = std::exchange(camera.camera_from_world, cv::Matx34d::eye());
        by_map[map_of(workspace, camera.name, "")] = {camera, pose};
    }
    facts.of_frame = looked_up(by_map, [](const NumberedFile& map) {
        return std::filesystem::absolute(map.path).lexically_normal().replace_extension().replace_extension();
    });
    facts.camera = facts.of_frame({pictures.depth}).camera;
    return facts;
}

}  // namespace

DataSetLayout colmap_layout() {
    return {describe_colmap, recognise_colmap, list_colmap};
}

}  // namespace depthlens
