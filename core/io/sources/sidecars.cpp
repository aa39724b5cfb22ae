#include "core/io/sources/sidecars.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/files.h"
#include "core/base/text.h"
#include "core/io/cameras/parts.h"
#include "core/io/meaning/name_roles.h"

namespace depthlens {
namespace {

namespace fs = std::filesystem;

/// The camera files of the nearest folder that has any.
std::vector<FileFamily> find_camera_files(const InputSpec& spec) {
    constexpr size_t most_tried = 40;
    std::vector<Path> folders = folders_round({spec.depth, spec.texture});
    for (size_t i = 0, count = folders.size(); i < count; ++i) {
        // ARKitScenes has lowres_wide_intrinsics beside lowres_wide.
        const std::string own =
            (is_folder(spec.texture) ? spec.texture / "" : spec.texture).parent_path().filename().string() +
            "_intrinsics";
        for (const char* name : {own.c_str(), "lowres_wide_intrinsics", "intrinsic", "intrinsics", "cameras"})
            folders.push_back(folders[i] / name);
    }
    for (const Path& folder : folders) {
        std::vector<Path> files;
        try {
            files = files_in(folder);
        } catch (const InputError&) {
            continue;  // a folder may let its files be read and not be listed
        }
        std::erase_if(files, [](const Path& file) {
            static const std::vector<std::string> endings{".txt", ".json", ".yaml", ".yml",   ".csv",
                                                          ".cam", ".cfg",  ".xml",  ".pincam"};
            const std::string name = to_lower(file.filename().string());
            const bool is_pose = name.find("extrinsic") != std::string::npos || name.find("pose") != std::string::npos;
            return is_pose || name.ends_with(description_ending) ||
                   std::ranges::find(endings, extension_of(file)) == endings.end();
        });
        std::vector<FileFamily> families = families_of(files);
        families.resize(std::min(families.size(), most_tried));
        std::erase_if(families, [](const FileFamily& family) { return !looks_like_camera_file(family.files[0].path); });
        if (!families.empty()) return families;
    }
    return {};
}

std::optional<int> view_of(const Path& path) {
    if (path.empty()) return std::nullopt;
    const auto own = view_number(path.filename().string());
    return own ? own : view_number(path.parent_path().filename().string());
}

/// Of several camera files, the one whose name goes with the picture's.
const FileFamily* file_for(const std::vector<FileFamily>& families, const Path& picture, NameRole role) {
    if (families.size() == 1) return &families[0];
    std::vector<const FileFamily*> fitting;
    for (const FileFamily& family : families) {
        const std::string name = family.pattern.filename().string();
        const bool same_view = view_of(picture) && view_number(name) == view_of(picture);
        const bool same_role = !view_number(name) && role_in_name(name) != NameRole::None && role_in_name(name) == role;
        if (picture.has_stem() && name.starts_with(picture.stem().string())) return &family;
        if (same_view || same_role) fitting.push_back(&family);
    }
    return fitting.size() == 1 ? fitting[0] : nullptr;
}

const CameraRecord& record_named(const CameraFile& file, const Path& path, const std::string& name) {
    std::vector<std::string> names;
    for (const CameraRecord& record : file.records) {
        if (record.camera.name == name) return record;
        names.push_back(record.camera.name);
    }
    throw InputError(path, fmt::format("it has no camera '{}'; it has {}", name, fmt::join(names, ", ")));
}

/// The record that names the picture, or else the one whose name ends in the picture's view number.
const CameraRecord* record_for(const CameraFile& file, const Path& picture) {
    for (const CameraRecord& record : file.records) {
        if (!picture.empty() && (record.depth == picture || record.texture == picture)) return &record;
    }
    const std::optional<int> view = view_of(picture);
    for (const CameraRecord& record : file.records) {
        const std::string& name = record.camera.name;
        if (view && parse_number(name.substr(name.find_last_not_of("0123456789") + 1)) == *view) return &record;
    }
    return nullptr;
}

KnownEncoding known_from(const CameraRecord& record, const Path& path) {
    return {record.kind,    record.scale,
            record.invalid, record.range,
            record.bits,    path.filename().string() + (record.kind ? " says so" : " is of a data set that has it so"),
            !record.kind};
}

void read_cameras(const InputSpec& spec, const Path& path, Sidecars& sidecars, std::vector<std::string>& notes) {
    const CameraFile file = read_camera_file(path, sidecars.hints);
    const CameraRecord* by_view = record_for(file, spec.main_path());
    const CameraRecord& record =
        !spec.camera_name.empty() ? record_named(file, path, spec.camera_name) : (by_view ? *by_view : file.records[0]);
    const cv::Size size = record.camera.size, pictures = sidecars.hints.picture_size;
    if (!size.empty() && !same_shape(size, pictures) && !spec.stretch) {
        throw OpenQuestion(
            path,
            fmt::format("it describes pictures of {}x{}, and these are {}x{}; add --stretch to use it all the same",
                        size.width, size.height, pictures.width, pictures.height));
    }
    sidecars.camera = record;
    sidecars.camera_name = record.camera.name;
    sidecars.depth_camera = file.depth_camera;
    sidecars.known = sidecars.other_known = known_from(record, path);
    sidecars.files.push_back(path);
    std::string note = fmt::format("{}: {}", path.filename().string(), file.format);
    if (file.records.size() > 1)
        note += fmt::format(", camera {}{}", record.camera.name,
                            by_view || !spec.camera_name.empty() ? "" : " (the first)");
    notes.push_back(note + (spec.camera.empty() ? "; found beside the pictures." : "."));
    notes.insert(notes.end(), file.notes.begin(), file.notes.end());

    const Path& other = spec.other_depth.empty() ? spec.other_texture : spec.other_depth;
    if (other.empty() || !spec.other_camera.empty() || file.records.size() < 2) return;
    const CameraRecord* second =
        !spec.other_camera_name.empty() ? &record_named(file, path, spec.other_camera_name) : record_for(file, other);
    if (!second || second == &record) second = &record == &file.records.back() ? &file.records.front() : &record + 1;
    sidecars.other_camera = *second;
    sidecars.other_known = known_from(*second, path);
    notes.push_back(fmt::format("The second view is camera {}.", second->camera.name));
}

/// ScanNet keeps the depth camera's pose beside its intrinsics, as a 4x4 matrix.
std::optional<cv::Matx34d> colour_from_depth_beside(const Path& intrinsics) {
    const Path path = intrinsics.parent_path() / "extrinsic_depth.txt";
    std::error_code ignored;
    if (!fs::exists(path, ignored)) return std::nullopt;
    cameras::Field all{&path, 1, "the pose"};
    for (const cameras::Field& line : cameras::content_lines(path, read_text(path))) all.text += line.text + ' ';
    return cameras::motion_of(all, cv::Matx34d(all.numbers(16).data()));
}

void read_depth_camera(const Path& path, Sidecars& sidecars) {
    const CameraFile file = read_camera_file(path, sidecars.hints);
    const CameraRecord& record = file.records[0];
    sidecars.files.push_back(path);
    if (file.depth_camera) {
        sidecars.depth_camera = file.depth_camera;
        if (!sidecars.camera) sidecars.camera = record;
        return;
    }
    Camera camera = record.camera;
    if (const auto pose = colour_from_depth_beside(path))
        camera.camera_from_world = inverse_motion(*pose);
    else if (sidecars.camera)
        camera.camera_from_world = motion_between(sidecars.camera->camera, camera);
    sidecars.depth_camera = camera;
    if (record.kind || record.scale) sidecars.known = known_from(record, path);
}

/// ROS states a pair's baseline only in the right camera's P.
void share_baseline(Camera& left, const Camera& right) {
    if (left.baseline || !right.baseline || left.is_distorted() || left.fx != right.fx) return;
    left.baseline = right.baseline;
    left.disparity_offset = right.cx - left.cx;
}

Path file_of_frame(const std::vector<NumberedFile>& files, const NumberedFile& picture) {
    const auto found = std::ranges::find_if(files, [&](const NumberedFile& file) {
        return picture.seconds ? file.seconds >= picture.seconds : file.number == picture.number;
    });
    return (found == files.end() ? files.front() : *found).path;
}

void read_found_cameras(InputSpec spec, const NumberedFile& picture, Sidecars& sidecars,
                        std::vector<std::string>& notes) {
    const std::vector<FileFamily> families = find_camera_files(spec);
    if (families.empty()) return;
    // The frame has the texture's pixels, so of a colour camera and a depth camera the first is the one.
    const FileFamily* own = spec.texture.empty() ? nullptr : file_for(families, spec.texture, NameRole::Texture);
    if (!own) own = file_for(families, spec.main_path(), NameRole::Depth);
    if (!own) {
        notes.emplace_back("Several camera files lie beside the pictures, and none is used; name one with --camera.");
        return;
    }
    try {
        read_cameras(spec, file_of_frame(own->files, picture), sidecars, notes);
        if (own->files.size() > 1) sidecars.camera_per_frame = own->files;
        const FileFamily* of_depth =
            spec.texture.empty() || spec.depth.empty() ? nullptr : file_for(families, spec.depth, NameRole::Depth);
        if (of_depth && of_depth != own) read_depth_camera(file_of_frame(of_depth->files, picture), sidecars);
        const FileFamily* other =
            spec.other_texture.empty() ? nullptr : file_for(families, spec.other_texture, NameRole::None);
        if (other && other != own)
            sidecars.other_camera = read_camera_file(other->files[0].path, sidecars.hints).records[0];
    } catch (const InputError& error) {
        notes.push_back(fmt::format("Not used: {}.", error.what()));
    }
}

}  // namespace

std::vector<Path> folders_round(std::initializer_list<Path> paths) {
    std::vector<Path> folders;
    for (const Path& path : paths) {
        if (path.empty()) continue;
        std::error_code ignored;
        const Path whole = fs::absolute(path, ignored).lexically_normal();
        Path folder = fs::is_directory(whole, ignored) ? (whole / "").parent_path() : whole.parent_path();
        for (int level = 0; level < 3; ++level, folder = folder.parent_path()) {
            if (std::ranges::find(folders, folder) == folders.end()) folders.push_back(folder);
            if (role_in_name(folder.filename().string()) == NameRole::None && folder.filename() != "data") break;
        }
    }
    return folders;
}

bool same_shape(cv::Size a, cv::Size b) {
    if (a.area() > b.area()) std::swap(a, b);
    return std::abs(a.aspectRatio() / b.aspectRatio() - 1) <= std::min(0.02, 1.0 / a.width + 1.0 / a.height);
}

Camera camera_in_frame_file(const Sidecars& sidecars, int entry) {
    const CameraFile file = read_camera_file(sidecars.camera_per_frame[entry].path, sidecars.hints);
    const auto named = std::ranges::find(file.records, sidecars.camera_name,
                                         [](const CameraRecord& record) { return record.camera.name; });
    return (named == file.records.end() ? file.records[0] : *named).camera;
}

Sidecars read_sidecars(const InputSpec& spec, const NumberedFile& first_picture, cv::Size size, const Sidecars& stated,
                       std::vector<std::string>& notes) {
    Sidecars sidecars{.hints = {size, spec.overrides.range, spec.range_from_world_origin}};
    if (is_pattern(spec.camera)) {
        sidecars.camera_per_frame = files_matching(spec.camera);
        read_cameras(spec, file_of_frame(sidecars.camera_per_frame, first_picture), sidecars, notes);
    } else if (!spec.camera.empty()) {
        read_cameras(spec, spec.camera, sidecars, notes);
        if (!sidecars.depth_camera) sidecars.depth_camera = stated.depth_camera;
    } else if (!spec.no_camera && (!stated.camera || stated.is_usual_camera)) {
        read_found_cameras(spec, first_picture, sidecars, notes);
    }
    if (!sidecars.camera && !spec.no_camera) {
        std::tie(sidecars.camera, sidecars.other_camera, sidecars.depth_camera) =
            std::tie(stated.camera, stated.other_camera, stated.depth_camera);
        if (stated.camera && !stated.camera_note.empty() && !spec.intrinsics) notes.push_back(stated.camera_note);
        sidecars.has_stated_camera = true;
    }
    if (!spec.depth_camera.empty()) read_depth_camera(spec.depth_camera, sidecars);
    if (!spec.other_camera.empty()) {
        const CameraFile file = read_camera_file(spec.other_camera, sidecars.hints);
        sidecars.other_camera = spec.other_camera_name.empty()
                                    ? file.records[0]
                                    : record_named(file, spec.other_camera, spec.other_camera_name);
        sidecars.other_known = known_from(*sidecars.other_camera, spec.other_camera);
    }
    if (sidecars.camera && sidecars.other_camera)
        share_baseline(sidecars.camera->camera, sidecars.other_camera->camera);
    // A camera file that was named, or one that was found and states the scale, comes before a data set's convention.
    const bool file_decides =
        sidecars.known.kind && (!spec.camera.empty() || (sidecars.known.scale && stated.known.is_convention));
    sidecars.of_camera = sidecars.known;
    if (stated.known.says_anything() && !file_decides) sidecars.known = stated.known;
    sidecars.files.insert(sidecars.files.end(), stated.files.begin(), stated.files.end());
    sidecars.of_frame = stated.of_frame;
    sidecars.sizes_vary = stated.sizes_vary;
    sidecars.is_stretched = stated.is_stretched;
    return sidecars;
}

}  // namespace depthlens
