#pragma once

#include <string>

#include "core/base/files.h"

namespace depthlens::cli {

/// Drawing text needs Qt, which would slow every start of this program, so the window's program does it, off screen.
/// It gets the document on standard input. `plain_ending` is that of the form which needs no printing.
void print_with_window_program(const std::string& flag, const std::string& document, const Path& output,
                               const std::string& plain_ending);

}  // namespace depthlens::cli
