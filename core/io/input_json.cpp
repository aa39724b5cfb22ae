#include "core/io/input_json.h"

#include <nlohmann/json.hpp>

#include <cmath>

namespace depthlens {
namespace {

using Json = nlohmann::ordered_json;
constexpr int version = 1;
constexpr std::pair<const char*, Path InputSpec::*> path_keys[] = {{"texture", &InputSpec::texture},
                                                                   {"depth", &InputSpec::depth},
                                                                   {"truth", &InputSpec::truth},
                                                                   {"region", &InputSpec::region}};

}  // namespace

std::string input_to_json(const InputSpec& spec) {
    Json json{{"version", version}};
    for (const auto& [key, member] : path_keys) {
        if (!(spec.*member).empty()) json[key] = std::filesystem::absolute(spec.*member).lexically_normal().string();
    }
    const EncodingOverrides& overrides = spec.overrides;
    if (overrides.kind) json["kind"] = name_of(*overrides.kind);
    if (overrides.scale) json["scale"] = *overrides.scale;
    if (overrides.invalid) json["invalid"] = *overrides.invalid;
    if (overrides.range) json["range"] = {overrides.range->z_near, overrides.range->z_far};
    if (overrides.swap_bytes) json["swap_bytes"] = *overrides.swap_bytes;
    if (overrides.flip) json["flip"] = true;
    if (spec.stretch) json["stretch"] = true;
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::optional<InputSpec> input_from_json(const std::string& text) {
    try {
        const Json json = Json::parse(text);
        if (json.at("version") != version) return std::nullopt;
        InputSpec spec{.stretch = json.value("stretch", false)};
        for (const auto& [key, member] : path_keys) spec.*member = json.value(key, "");
        EncodingOverrides& overrides = spec.overrides;
        overrides.kind = depth_kind_named(json.value("kind", ""));
        if (json.contains("scale")) overrides.scale = json["scale"].get<double>();
        if (json.contains("invalid"))
            overrides.invalid = json["invalid"].is_null() ? std::nan("") : json["invalid"].get<double>();
        if (json.contains("range")) overrides.range = DepthRange{json["range"].at(0), json["range"].at(1)};
        if (json.contains("swap_bytes")) overrides.swap_bytes = json["swap_bytes"].get<bool>();
        overrides.flip = json.value("flip", false);
        return spec;
    } catch (const Json::exception&) {
        return std::nullopt;
    }
}

}  // namespace depthlens
