#pragma once

#include <string>

#include "core/io/files.h"

namespace depthlens {

/// A text file as UTF-8 with \n line ends and plain spaces, whether it was saved as UTF-8, UTF-16 or Windows-1252.
/// Throws InputError if the file is binary or absurdly large.
std::string read_text(const Path& path);

}  // namespace depthlens
