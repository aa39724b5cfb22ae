#pragma once

#include <optional>

#include "core/base/files.h"

namespace depthlens {

/// Frame 9 comes before frame 10.
bool natural_less(const std::string& a, const std::string& b);

/// A file of a sequence, with what its name says of its place.
struct NumberedFile {
    Path path;
    std::optional<int64_t> number;
    std::optional<double> seconds;  ///< where the number is a time stamp
};

/// Files whose names differ only in the frame number.
struct FileFamily {
    Path pattern;  ///< with %d for the number; the file's own path if it is alone
    std::vector<NumberedFile> files;
};

/// The ordinary, visible files or the folders in a folder, in natural order. Throws InputError.
std::vector<Path> files_in(const Path& folder);
std::vector<Path> folders_in(const Path& folder);

/// Sorts files of one folder into families. A view's number, as in im0 or cam1, is not a frame's.
std::vector<FileFamily> families_of(const std::vector<Path>& files);

/// In natural order, numbered if all are of one family.
std::vector<NumberedFile> as_sequence(std::vector<Path> files);

/// Whether a path that does not exist has *, ? or a %d such as %04d in its last part.
bool is_pattern(const Path& path);

/// Throws InputError if there are none.
std::vector<NumberedFile> files_matching(const Path& pattern);

/// A pattern's %d replaced by a number; nothing if it has none.
std::optional<Path> with_number(const Path& pattern, int64_t number);

/// The number after cam, view, v, im or disp in a name, 0 for left and 1 for right.
std::optional<int> view_number(std::string_view name);

}  // namespace depthlens
