#include "core/io/text/versioned_json.h"

#include <fmt/format.h>

#include <cmath>

#include "core/base/error.h"

namespace depthlens {

Json parse_shallow(const std::string& text) {
    return Json::parse(text, [](int depth, Json::parse_event_t, Json&) {
        return depth < 32 ? true : throw InputError("it is damaged: it is nested too deeply");
    });
}

Json json_number(double value) {
    const bool whole = std::abs(value) < 1e15 && value == std::floor(value);
    return whole ? Json(static_cast<int64_t>(value)) : Json(value);
}

Json versioned(const JsonFormat& format) {
    return {{"format", format.name}, {"version", format.version}};
}

void read_versioned(const std::string& text, const JsonFormat& format, const std::function<void(Json&)>& take) {
    try {
        Json json = parse_shallow(text);
        if (!json.is_object() || json.value("format", "") != format.name)
            throw InputError(fmt::format("this is not a {} file", format.name));
        const double version = json.at("version");
        if (version > format.version) {
            throw InputError(
                fmt::format("this file is of version {}, and this release reads up to version {}; update DepthLens",
                            version, format.version));
        }
        take(json);
    } catch (const Json::exception& error) {
        const std::string_view message = error.what();
        throw InputError(
            fmt::format("it is damaged, or no {} file: {}", format.name, message.substr(message.find(']') + 2)));
    }
}

std::string option_text(const Json& value) {
    return value.is_string() ? value.get<std::string>() : fmt::format("{}", value.get<double>());
}

}  // namespace depthlens
