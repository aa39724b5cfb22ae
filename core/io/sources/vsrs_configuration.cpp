#include <algorithm>

#include "core/io/cameras/camera_file.h"
#include "core/io/sources/source_kind.h"

namespace depthlens {
namespace {

bool is_configuration(const Path& file) {
    return extension_of(file) == ".cfg" && looks_like_camera_file(file);
}

/// It names its own pictures.
InputSpec configured(const Path& path, InputSpec spec) {
    spec.add_camera(path);
    const CameraFile file = read_camera_file(path);
    const auto take = [](Path& role, const Path& named) { role = role.empty() ? named : role; };
    take(spec.texture, file.records[0].texture);
    take(spec.depth, file.records[0].depth);
    if (file.records.size() > 1) {
        take(spec.other_texture, file.records[1].texture);
        take(spec.other_depth, file.records[1].depth);
    }
    if (spec.raw.size.empty()) spec.raw.size = file.records[0].camera.size;
    spec.reasons.push_back(path.filename().string() + " names the pictures.");
    return spec;
}

Recognition recognise_vsrs(const Path& path, const InputSpec& given) {
    if (!is_folder(path))
        return is_configuration(path) ? Recognition{Sureness::Certain, configured(path, given)} : Recognition();
    const std::vector<Path> files = files_in(path);
    const auto found = std::ranges::find_if(files, is_configuration);
    if (found == files.end() || !given.empty()) return {};
    const InputSpec input = configured(*found, given);
    std::error_code ignored;
    return {std::filesystem::exists(input.main_path(), ignored) ? Sureness::Certain : Sureness::No, input};
}

}  // namespace

SourceKind vsrs_configurations() {
    return {recognise_vsrs};
}

}  // namespace depthlens
