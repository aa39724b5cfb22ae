#pragma once

#include <set>
#include <stop_token>

#include "app/python/engine/input.h"

namespace depthlens::python {

/// For each command that is a function: its name, its summary, and its own flags but those that name outputs.
py::list describe_commands();
py::list describe_input_flags();

struct Call {
    std::string command;
    std::vector<std::string> words;  ///< the command's own flags
    FrameRange frames;
    std::set<std::string> wanted;  ///< the names of the pictures to keep
    std::stop_token stop;
};

/// Runs a command of the command line, without the GIL. Gives its JSON, and for each picture that was kept its name,
/// its frame, its type, its kind and its array. Of a map, which only describes a frame, just the first is kept.
py::tuple run(const Call& call, const Input& input);

}  // namespace depthlens::python
