#pragma once

#include <filesystem>

// The hidden files that a save writes before it gives them their names.

namespace depthlens {

/// Creates one in `folder`, locked for as long as it is open, and sets `part` to its path. Returns its descriptor, or
/// -1 with errno set. The first in a folder also removes those whose writers were killed.
int create_part_file(const std::filesystem::path& folder, std::filesystem::path& part);

/// Call once it has been renamed or removed.
void forget_part_file(const std::filesystem::path& part);

/// Makes Ctrl-C, SIGTERM, SIGHUP and SIGPIPE remove the unfinished ones before they end the program. A signal that is
/// ignored, as under nohup, stays so. For programs only: a library leaves signals alone.
void remove_part_files_on_signals();

}  // namespace depthlens
