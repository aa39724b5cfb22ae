#include "ui/panels/comparable_layers.h"

#include "core/data/distance.h"

namespace depthlens::ui {
namespace {

std::string title_of(std::string_view quantity, std::string_view unit) {
    return std::string(quantity) + (unit.empty() ? "" : " (" + std::string(unit) + ")");
}

}  // namespace

ComparableLayers layers_like(const Snapshot& snapshot, const LayerId& id) {
    ComparableLayers found;
    const Layer* model = snapshot.find(id);
    if (model && model->content.map) {
        found.axis_title = title_of(model->name, model->content.map->unit);
        for (const Layer& layer : snapshot.layers) {
            if (layer.content.map && layer.name == model->name)
                found.entries.push_back({snapshot.full_name(layer), layer.content.map->values});
        }
        return found;
    }
    DepthPtr first;
    for (const Layer& layer : snapshot.layers) {
        const DepthPtr& depth = layer.content.depth;
        if (!depth || ((!layer.parent.empty() || !is_of_first_view(layer.id)) && layer.id != id)) continue;
        if (!first) first = depth;
        const auto like_first = depth->encoding == first->encoding
                                    ? *depth
                                    : expressed_like(*depth, *first, snapshot.frame->first().camera);
        if (like_first) found.entries.push_back({snapshot.full_name(layer), like_first->values()});
    }
    if (first) found.axis_title = title_of(name_of(first->encoding.kind), unit_of(first->encoding.kind));
    return found;
}

}  // namespace depthlens::ui
