#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/base/files.h"
#include "core/data/raster.h"

namespace depthlens {

/// Puts a tEXt chunk after the header of a PNG. The text must be ASCII.
void add_png_text(std::vector<uchar>& png, std::string_view keyword, std::string_view text);

/// The text of the chunk that follows a PNG's header, if it has this keyword. Throws InputError.
std::optional<std::string> first_png_text(const Path& path, std::string_view keyword);

}  // namespace depthlens
