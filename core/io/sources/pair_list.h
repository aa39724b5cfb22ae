#pragma once

#include <functional>

#include "core/io/sources/input.h"

namespace depthlens {

/// One entry of a batch.
struct ListedPair {
    std::string name;  ///< no other entry has it
    InputSpec spec;
    Path folder;  ///< in which the roles are still to be found; else empty
};

/// A flag that a list may have as a column.
struct ColumnFlag {
    std::string name;  ///< without its dashes
    bool is_path = false, is_number = false;
};

using FlagValue = std::pair<std::string, std::string>;

/// The flags' own parsing, which lies with the programs.
struct ColumnFlags {
    std::function<std::vector<ColumnFlag>()> list;
    /// Throws InputError for a wrong value.
    std::function<InputSpec(const InputSpec&, const std::vector<FlagValue>&)> apply;
};

struct PairList {
    std::vector<ListedPair> pairs;
    std::vector<std::string> remarks;  ///< what was guessed or left out
};

/// A table with the columns texture and depth, and optionally truth, name, the other roles and `columns`. Without
/// headings, the columns are those three in turn. Paths count from the table's folder. `flags` says how the files are
/// read, where a row does not. Throws InputError.
PairList read_pair_list(const Path& path, const InputSpec& flags, const ColumnFlags& columns = {});

/// The pairs that are named alike, such as chair_rgb.png and chair_depth.png, and the scenes' folders, at any depth.
/// It looks at names only. A folder that is itself one scene or one sequence gives one entry. Throws InputError.
std::vector<ListedPair> pairs_in_folder(const Path& folder, const InputSpec& flags);

}  // namespace depthlens
