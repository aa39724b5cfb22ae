#pragma once

#include "core/io/input.h"

namespace depthlens {

/// One line of JSON with absolute paths, for the list of recent inputs.
std::string input_to_json(const InputSpec& spec);

/// Nothing if the text is not such a line.
std::optional<InputSpec> input_from_json(const std::string& text);

}  // namespace depthlens
