#include "core/pipeline/layer_relations.h"

#include <algorithm>

#include "core/pipeline/assessment.h"

namespace depthlens {
namespace {

/// For a map of unknown scale, the input that it is or comes from. Null if that is the main input, or the scale is
/// known.
DepthPtr own_yardstick(const Snapshot& snapshot, const DepthPtr& depth) {
    if (!depth || !depth->encoding.needs_fit()) return nullptr;
    const auto layer =
        std::ranges::find_if(snapshot.layers, [&](const Layer& one) { return one.content.depth == depth; });
    const Layer* root = layer == snapshot.layers.end() ? nullptr : snapshot.find(root_of(layer->id));
    const Layer* input = root && !root->made_from.empty() ? snapshot.find(root->made_from) : root;
    const bool is_own = input && input->id != depth_layer && input->content.depth &&
                        same_quantity(input->content.depth->encoding, depth->encoding);
    return is_own ? input->content.depth : nullptr;
}

}  // namespace

const Layer* depth_behind(const Snapshot& snapshot, const Layer& layer, const LayerId& inspected) {
    if (layer.content.depth) return &layer;
    if (layer.stands_alone) return nullptr;
    if (layer.id == other_texture_layer) return snapshot.find(other_depth_layer);
    const Layer* parent = snapshot.find(layer.parent);
    // What a method made from another viewpoint does not line up with any depth map.
    if (const Layer& root = parent ? *parent : layer; root.result && !root.content.depth) return nullptr;
    const Layer* found = parent && parent->content.depth ? parent : snapshot.find(inspected);
    return found && found->content.depth && found->content.size() == layer.content.size() ? found : nullptr;
}

ColourScale linked_scale(const Snapshot& snapshot, const LayerContent& content, const DepthPtr& sequence_sample,
                         ColourMap depth_colours) {
    std::vector<DepthPtr> samples{own_yardstick(snapshot, content.depth), sequence_sample};
    for (const Layer& layer : snapshot.layers) samples.push_back(layer.content.depth);
    for (const DepthPtr& sample : samples) {
        if (content.depth && sample && same_quantity(content.depth->encoding, sample->encoding))
            return scale_for({.depth = sample}, depth_colours);
    }

    MapPtr first_error;
    for (const Layer& layer : snapshot.layers) {
        const MapPtr error =
            layer.assessment && layer.assessment->comparison ? layer.assessment->comparison->error : nullptr;
        if (!first_error) first_error = error;
        if (content.map && content.map == error) return scale_for({.map = first_error}, depth_colours);
    }
    return scale_for(content, depth_colours);
}

DistanceLaw linked_law(const Snapshot& snapshot, const DepthPtr& depth) {
    const DepthPtr own = own_yardstick(snapshot, depth);
    return own ? law_for(*own, snapshot.frame->first().camera) : law_for(*depth, *snapshot.frame);
}

bool need_fitting(const Snapshot& snapshot, const DepthPtr& first, const DepthPtr& second) {
    return (first->encoding.needs_fit() || second->encoding.needs_fit()) &&
           (!same_quantity(first->encoding, second->encoding) ||
            own_yardstick(snapshot, first) != own_yardstick(snapshot, second));
}

}  // namespace depthlens
