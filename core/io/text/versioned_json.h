#pragma once

#include <nlohmann/json.hpp>

#include <functional>

namespace depthlens {

using Json = nlohmann::ordered_json;

/// Refuses a nesting that could overflow the stack with an InputError.
Json parse_shallow(const std::string& text);

/// Whole numbers print without a point, and NaN as null.
Json json_number(double value);

/// What a JSON file of ours says of itself.
struct JsonFormat {
    std::string_view name;
    int version = 1;
};

/// An object with the format's name and version.
Json versioned(const JsonFormat& format);

/// Parses the text, checks its name and version, and calls `take`.
/// Throws InputError, without a file's name, also for what the JSON library throws inside `take`.
void read_versioned(const std::string& text, const JsonFormat& format, const std::function<void(Json&)>& take);

/// A saved option's value, which is a number or a choice's name, as OptionValues::parse takes it.
std::string option_text(const Json& value);

}  // namespace depthlens
