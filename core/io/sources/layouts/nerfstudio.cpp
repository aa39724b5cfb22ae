#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/io/sources/layouts/parts.h"

namespace depthlens {
namespace {

bool is_transforms(const Path& path) {
    return path.filename().native().starts_with("transforms") && extension_of(path) == ".json";
}

Path named_in(const Json& frame, const Path& transforms, Purpose purpose) {
    std::string name = purpose == Purpose::Texture ? frame.value("file_path", "")
                                                   : frame.value("depth_file_path", frame.value("depth_path", ""));
    std::ranges::replace(name, '\\', '/');
    if (!name.empty() && !has_raster_extension(name)) name += ".png";
    return name.empty() ? Path() : (transforms.parent_path() / name).lexically_normal();
}

/// The frames that have depth, or all if none has, in the order of their pictures' names.
std::optional<std::vector<NumberedFile>> list_nerfstudio(const Path& path, Purpose purpose) {
    if (!is_transforms(path)) return std::nullopt;
    std::vector<NumberedFile> files;
    read_json(path, [&](const Json& json) {
        std::vector<std::pair<Path, Path>> pairs;
        for (const Json& frame : json.at("frames"))
            pairs.emplace_back(named_in(frame, path, Purpose::Texture), named_in(frame, path, Purpose::Depth));
        const auto lacks_depth = [](const auto& pair) { return pair.second.empty(); };
        if (!std::ranges::all_of(pairs, lacks_depth) || purpose == Purpose::Depth) std::erase_if(pairs, lacks_depth);
        std::ranges::stable_sort(pairs, natural_less, [](const auto& pair) { return pair.first.native(); });
        for (const auto& [texture, depth] : pairs)
            files.push_back({purpose == Purpose::Depth ? depth : texture, std::ssize(files)});
        if (files.empty())
            throw InputError(purpose == Purpose::Depth ? "it names no depth maps" : "it names no pictures");
    });
    return files;
}

Recognition recognise_nerfstudio(const Path& path, InputSpec input) {
    const Path transforms = is_folder(path) ? path / "transforms.json" : path;
    if (!is_transforms(transforms) || !is_file(transforms)) return {};
    try {
        if (!is_file(list_nerfstudio(transforms, Purpose::Depth).value()[0].path)) return {};
    } catch (const InputError&) {
        return {};  // the folder may have depth all the same, and describing it reports a damaged file
    }
    return with_pictures(std::move(input), transforms, transforms,
                         transforms.filename().string() + " names the pictures.");
}

/// A frame's own value comes before the common one. Pixels' centres are at halves.
std::optional<Camera> nerf_camera(const Json& frame, const Json& common, cv::Size size) {
    const auto value = [&](const char* key, double otherwise) {
        return frame.value(key, common.value(key, otherwise));
    };
    size = stated_size(value("w", size.width), value("h", size.height));
    if (!frame.contains("fl_x") && !common.contains("fl_x") && !common.contains("camera_angle_x")) return std::nullopt;
    const double fx = value("fl_x", size.width / 2.0 / std::tan(value("camera_angle_x", 1) / 2));
    Camera camera = stated_camera(fx, value("fl_y", fx), value("cx", size.width / 2.0) - 0.5,
                                  value("cy", size.height / 2.0) - 0.5, size);
    if (common.value("camera_model", "").find("FISHEYE") == std::string::npos)
        camera.distortion = {value("k1", 0), value("k2", 0), value("p1", 0), value("p2", 0), value("k3", 0)};
    return camera;
}

std::optional<LayoutFacts> describe_nerfstudio(const FirstPictures& pictures) {
    const Path& first = pictures.texture.empty() ? pictures.depth : pictures.texture;
    const Path path =
        is_transforms(pictures.spec.main_path()) ? pictures.spec.main_path() : found_above(first, "transforms.json", 1);
    if (path.empty()) return std::nullopt;
    LayoutFacts facts{
        .files = {path}, .note = path.filename().string() + ": nerfstudio cameras and poses.", .sizes_vary = true};
    // Reduced copies, as in images_2, have the same names.
    std::map<Path, FrameFacts> by_name;
    read_json(path, [&](const Json& json) {
        for (const Json& frame : json.at("frames")) {
            FrameFacts own{nerf_camera(frame, json, pictures.size)};
            cv::Matx34d placement;
            for (int i = 0; i < 12 && frame.contains("transform_matrix"); ++i)
                placement.val[i] = frame["transform_matrix"].at(i / 4).at(i % 4);
            own.pose = pose_from_placement(from_opengl_axes(placement));
            for (const Purpose purpose : {Purpose::Texture, Purpose::Depth})
                by_name[named_in(frame, path, purpose).stem()] = own;
        }
        const double unit = json.value("depth_unit_scale_factor", json.value("integer_depth_scale", 0.0));
        if (unit != 0)
            facts.known = {.kind = DepthKind::Depth,
                           .scale = stated_scale(1 / unit),
                           .reason = path.filename().string() + " says so"};
    });
    if (!by_name.contains(first.stem())) return std::nullopt;
    facts.camera = by_name[first.stem()].camera;
    facts.of_frame = looked_up(by_name, [](const NumberedFile& picture) { return picture.path.stem(); });
    return facts;
}

}  // namespace

DataSetLayout nerfstudio_layout() {
    return {describe_nerfstudio, recognise_nerfstudio, list_nerfstudio};
}

}  // namespace depthlens
