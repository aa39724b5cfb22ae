#pragma once

#include "app/commands/command.h"

namespace depthlens::cli {

struct CommandEntry {
    std::string_view name, summary;
    std::function<std::unique_ptr<Command>()> make;
    bool serves_callers = false;  ///< it hands its pictures to a Caller, and so is a function of the Python module
};

/// In the order of the help.
std::vector<CommandEntry> command_list();

}  // namespace depthlens::cli
