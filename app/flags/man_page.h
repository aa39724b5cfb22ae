#pragma once

#include <string>

namespace CLI {
class App;
}

namespace depthlens {

/// A program's commands and flags, in roff. Flags that every command has are listed once.
std::string man_page(const CLI::App& program);

}  // namespace depthlens
