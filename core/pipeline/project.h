#pragma once

#include "core/io/sources/input.h"
#include "core/pipeline/layout.h"
#include "core/pipeline/recipe.h"

namespace depthlens {

inline constexpr int project_version = 1;
inline constexpr std::string_view project_extension = ".depthlens";

/// The whole workspace. Results are kept as the steps that make them, and so follow their inputs.
struct Project {
    InputSpec input;
    int frame = 0;
    Recipe recipe;
    Layout layout;
};

/// JSON, with paths relative to `folder`, or absolute if that is empty. Throws InputError.
std::string project_to_json(const Project& project, const Path& folder);

/// Throws InputError, without a file's name.
Project project_from_json(const std::string& text, const Path& folder);

/// Throw InputError. Reading does not need the inputs to be there.
Project read_project(const Path& path);
void write_project(const Path& path, const Project& project);

/// The first of the input's paths that is not there; empty if all are.
Path first_missing(const InputSpec& input);

/// The input after the user has found `lost` at `found`. Other missing paths that moved with it follow.
InputSpec relocated(InputSpec input, const Path& lost, const Path& found);

}  // namespace depthlens
