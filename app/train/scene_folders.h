#pragma once

#include "app/train/example.h"
#include "core/base/files.h"

namespace depthlens::train {

/// The maps that a scene's folder holds.
struct StoredScene {
    std::vector<Example> truths;     ///< without holes, one for each view that has a truth
    std::vector<Example> estimates;  ///< and coded maps
};

/// `path` if it is a scene, or else the scenes in it, sorted. Throws InputError if there is none.
std::vector<Path> scene_folders(const Path& path);

/// The layouts are in docs/methods/training.md. Throws InputError.
StoredScene read_scene(const Path& folder);

}  // namespace depthlens::train
