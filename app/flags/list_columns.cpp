#include "app/flags/list_columns.h"

#include <fmt/format.h>

#include "app/flags/input_flags.h"

namespace depthlens {
namespace {

/// The input flags alone, with nothing given yet.
struct RowParser {
    RowParser() { input.declare(flags); }

    InputFlags input{0, nullptr};
    Flags flags{"", ""};
};

std::vector<ColumnFlag> column_flags() {
    std::vector<ColumnFlag> columns;
    for (const auto& [name, value_name] : RowParser().flags.declared()) {
        // These stand for a whole input, which a row gives in its texture and depth.
        if (name == "input" || name == "project" || name == "demo") continue;
        columns.push_back({name, value_name == "PATH", value_name == "N" || value_name.starts_with("N|")});
    }
    return columns;
}

InputSpec with_row_flags(const InputSpec& spec, const std::vector<FlagValue>& values) {
    std::vector<std::string> words{""};
    for (const auto& [name, value] : values) words.push_back(fmt::format("--{}={}", name, value));
    std::vector<const char*> arguments;
    arguments.reserve(words.size());
    for (const std::string& word : words) arguments.push_back(word.c_str());
    RowParser parser;
    parser.input.project().input = spec;
    parser.flags.parse(static_cast<int>(arguments.size()), arguments.data());
    return parser.input.spec();
}

}  // namespace

ColumnFlags input_flags_as_columns() {
    return {column_flags, with_row_flags};
}

}  // namespace depthlens
