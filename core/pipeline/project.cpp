#include "core/pipeline/project.h"

#include "core/base/files.h"
#include "core/io/formats/file_names.h"

namespace depthlens {
namespace {

namespace fs = std::filesystem;

bool is_there(const Path& path) {
    try {
        std::error_code ignored;
        return is_pattern(path) ? !files_matching(path).empty() : fs::exists(path, ignored);
    } catch (const InputError&) {
        return false;
    }
}

/// With links followed, so that a path that climbs out of it with ".." arrives where it should.
Path folder_of(const Path& file) {
    std::error_code ignored;
    return fs::weakly_canonical(fs::absolute(file), ignored).parent_path();
}

}  // namespace

Project read_project(const Path& path) {
    const std::string text = read_text(path);
    try {
        return project_from_json(text, folder_of(path));
    } catch (const InputError& error) {
        throw InputError(path, error.what());
    }
}

void write_project(const Path& path, const Project& project) {
    write_file(path, project_to_json(project, folder_of(path)));
}

Path first_missing(const InputSpec& input) {
    for (const Path& path : input.paths()) {
        if (!is_there(path)) return path;
    }
    return {};
}

InputSpec relocated(InputSpec input, const Path& lost, const Path& found) {
    // For a pattern the user picks its folder, or any one of its files.
    const Path place =
        is_pattern(lost) ? (fs::is_directory(found) ? found : found.parent_path()) / lost.filename() : found;
    const auto follow = [&](Path& path) {
        if (path.empty() || is_there(path)) return;
        const Path moved = (place.parent_path() / path.lexically_relative(lost.parent_path())).lexically_normal();
        path = path == lost ? place : (is_there(moved) ? moved : path);
    };
    for (const InputRole& role : input_roles()) follow(input.*role.path);
    for (Path& path : input.further_depths) follow(path);
    return input;
}

}  // namespace depthlens
