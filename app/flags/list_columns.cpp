#include "app/flags/list_columns.h"

#include <fmt/format.h>

#include "app/flags/input_flags.h"

namespace depthlens {
namespace {

std::vector<ColumnFlag> column_flags() {
    std::vector<ColumnFlag> columns;
    for (const auto& [name, value_name, help, group] : declared_input_flags()) {
        // These stand for a whole input, which a row gives in its texture and depth.
        if (name == "input" || name == "project" || name == "demo") continue;
        columns.push_back({name, value_name == "PATH", value_name == "N" || value_name.starts_with("N|")});
    }
    return columns;
}

InputSpec with_row_flags(const InputSpec& spec, const std::vector<FlagValue>& values) {
    std::vector<std::string> words;
    for (const auto& [name, value] : values) words.push_back(fmt::format("--{}={}", name, value));
    return with_input_flags(words, spec);
}

}  // namespace

ColumnFlags input_flags_as_columns() {
    return {column_flags, with_row_flags};
}

}  // namespace depthlens
