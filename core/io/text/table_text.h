#pragma once

#include <string>
#include <vector>

#include "core/base/files.h"

namespace depthlens {

struct TableText {
    std::string text;
    std::vector<std::string> remarks;  ///< how it was read and why, if it is not Unicode
};

/// `read_text` for a table or a list that names files. One that is not Unicode is read in the code page under which
/// most of its files exist. Throws InputError.
TableText read_table_text(const Path& path);

}  // namespace depthlens
