#include "core/data/depth_encoding.h"

namespace depthlens {

std::string_view name_of(DepthKind kind) {
    return depth_kind_names.at(static_cast<size_t>(kind));
}

std::optional<DepthKind> depth_kind_named(std::string_view name) {
    for (size_t i = 0; i < depth_kind_names.size(); ++i) {
        if (depth_kind_names[i] == name) return static_cast<DepthKind>(i);
    }
    return std::nullopt;
}

std::string_view unit_of(DepthKind kind) {
    if (kind == DepthKind::Depth) return "m";
    return kind == DepthKind::Disparity ? "px" : "";
}

DepthEncoding make_encoding(DepthKind kind, double scale, int bits) {
    DepthEncoding encoding{.kind = kind, .scale = scale, .bits = bits};
    if (kind == DepthKind::Depth || (kind == DepthKind::Disparity && bits > 0)) encoding.invalid = 0;
    return encoding;
}

}  // namespace depthlens
