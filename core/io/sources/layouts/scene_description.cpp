#include "core/io/sources/layouts/parts.h"
#include "core/io/sources/sidecars.h"

namespace depthlens {
namespace {

/// A scene.json gives the kind and the scale of the maps round it, or, with a `max_disparity`, the scale of 8-bit ones.
std::optional<LayoutFacts> describe_scene_description(const FirstPictures& pictures) {
    for (const Path& folder : folders_round({pictures.spec.depth, pictures.spec.texture, pictures.spec.truth})) {
        const Path path = folder / "scene.json";
        if (!is_file(path)) continue;
        LayoutFacts facts{.files = {path}};
        read_json(path, [&](const Json& json) {
            if (!json.contains("scale") || !json["scale"].is_number()) return;
            if (json.contains("kind") && json["kind"].is_string())
                facts.known.kind = depth_kind_named(json["kind"].get<std::string>());
            if (!facts.known.kind && json.contains("max_disparity"))
                facts.known = {.kind = DepthKind::Disparity, .bits = 8};
            if (facts.known.kind) facts.known.scale = stated_scale(json["scale"]);
            facts.known.reason = "scene.json says so";
        });
        if (facts.known.kind) return facts;
    }
    return std::nullopt;
}

}  // namespace

DataSetLayout scene_description_layout() {
    return {describe_scene_description};
}

}  // namespace depthlens
