#pragma once

#include "core/io/sources/input.h"

namespace depthlens {

/// One entry of a batch.
struct ListedPair {
    std::string name;  ///< no other entry has it
    InputSpec spec;
    Path folder;  ///< in which the roles are still to be found; else empty
};

/// A table with the columns texture and depth, and optionally truth, name and the other roles. Without headings, the
/// columns are those three in turn. Paths count from the table's folder. `flags` says how the files are read.
/// Throws InputError.
std::vector<ListedPair> read_pair_list(const Path& path, const InputSpec& flags);

/// The pairs that are named alike, such as chair_rgb.png and chair_depth.png, and the scenes' folders, at any depth.
/// It looks at names only. A folder that is itself one scene or one sequence gives one entry. Throws InputError.
std::vector<ListedPair> pairs_in_folder(const Path& folder, const InputSpec& flags);

}  // namespace depthlens
