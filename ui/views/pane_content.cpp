#include "ui/views/pane_content.h"

#include <QObject>

#include "core/geometry/frame_cloud.h"
#include "core/pipeline/assessment.h"
#include "ui/widgets/conversions.h"

namespace depthlens::ui {
namespace {

QString why_empty(const PaneRequest& request, const LayerId& id) {
    if (!request.snapshot) return QObject::tr("Drop a colour image and its depth map here.");
    if (const Layer* layer = request.snapshot->find(id)) {
        if (!layer->content.empty()) return {};
        return layer->failure.empty() ? QObject::tr("Computing…") : qt(layer->failure);
    }
    if (const Layer* root = request.snapshot->find(root_of(id)); root && (root->pending || !root->failure.empty()))
        return root->pending ? QObject::tr("Computing…") : qt(root->failure);
    if (id == texture_layer) return QObject::tr("Drop the colour image here to find misaligned edges.");
    if (id == depth_layer && request.snapshot->find(other_texture_layer))
        return QObject::tr("There are two views and no depth map. Run the Stereo tab to estimate one.");
    return id == depth_layer ? QObject::tr("Drop this picture's depth map here.")
                             : QObject::tr("Choose a layer above.");
}

/// The depth layer that gives a layer its overlays and its shape in 3D.
const Layer* depth_behind(const PaneRequest& request, const Layer& layer) {
    if (layer.content.depth) return &layer;
    if (layer.stands_alone) return nullptr;
    if (layer.id == other_texture_layer) return request.snapshot->find(other_depth_layer);
    const Layer* parent = request.snapshot->find(layer.parent);
    // What a method made from another viewpoint does not line up with any depth map.
    if (const Layer& root = parent ? *parent : layer; root.result && !root.content.depth) return nullptr;
    const Layer* found = parent && parent->content.depth ? parent : request.snapshot->find(request.inspected);
    return found && found->content.depth && found->content.size() == layer.content.size() ? found : nullptr;
}

/// Depth maps of one kind share a range, and so do all error maps, so that equal colours are equal values in every
/// pane.
ColourScale linked_scale(const PaneRequest& request, const LayerContent& content) {
    std::vector<DepthPtr> samples{request.sequence_sample};
    for (const Layer& layer : request.snapshot->layers) samples.push_back(layer.content.depth);
    for (const DepthPtr& sample : samples) {
        if (content.depth && sample && same_quantity(content.depth->encoding, sample->encoding))
            return scale_for({.depth = sample}, request.depth_colours);
    }
    const auto error_of = [](const Layer& layer) {
        return layer.assessment && layer.assessment->comparison ? layer.assessment->comparison->error : nullptr;
    };
    MapPtr first_error;
    for (const Layer& layer : request.snapshot->layers) {
        if (!first_error) first_error = error_of(layer);
        if (content.map && content.map == error_of(layer))
            return scale_for({.map = first_error}, request.depth_colours);
    }
    return scale_for(content, request.depth_colours);
}

Shown coloured(const PaneRequest& request, const LayerContent& content, const PaneContent& previous) {
    const bool as_heat = content.map && content.map->backdrop && request.state.overlays && !request.state.three_d;
    Shown shown{.content = content, .scale = linked_scale(request, content), .as_heat = as_heat};
    for (const Shown* old : {&previous.first, &previous.second}) {
        if (old->content == content && old->scale == shown.scale && old->as_heat == as_heat)
            shown.pyramid = old->pyramid;
    }
    if (!shown.pyramid)
        shown.pyramid = std::make_shared<Pyramid>(as_heat ? heat_over_backdrop(*content.map, shown.scale)
                                                          : colourise(content, shown.scale));
    return shown;
}

Shown shown_layer(const PaneRequest& request, const Layer& layer, const PaneContent& previous) {
    Shown shown = coloured(request, layer.content, previous);
    shown.name = qt(request.snapshot->full_name(layer));
    shown.is_diagram = layer.content.size() != request.snapshot->frame->size();
    // The overlays' colours would pass for origins.
    if (const Layer* depth = depth_behind(request, layer);
        depth && request.state.overlays && !layer.content.is_origin_map())
        shown.assessment = depth->assessment;
    return shown;
}

PaneContent difference(const PaneRequest& request, const Layer& first, const Layer& second,
                       const PaneContent& previous) {
    PaneContent content{.difference_of = {first.content, second.content}};
    const MapPtr map = content.difference_of == previous.difference_of
                           ? previous.first.content.map
                           : signed_difference(first.content, second.content, request.snapshot->frame->first().camera);
    if (!map)
        return {.placeholder =
                    QObject::tr("These two layers hold different things. Choose two depth maps, or two pictures.")};
    content.first = coloured(request, {.map = map}, previous);
    return content;
}

PaneContent cloud(const PaneRequest& request, const Layer& layer, const PaneContent& previous) {
    const Layer* shape = depth_behind(request, layer);
    if (!shape || !shape->content.depth)
        return {.placeholder = QObject::tr("3D needs a depth map that lines up with this layer.")};
    const View view = view_of(*request.snapshot->frame, *shape->content.depth);
    const Assessment* assessment = shape->assessment.get();
    const CloudColour by = request.state.cloud_colour;
    LayerContent paint = layer.content;
    if (layer.content.depth && by == CloudColour::Error) {
        if (!assessment || !assessment->comparison)
            return {.placeholder = QObject::tr("Colouring by error needs a ground truth.")};
        paint = {.map = assessment->comparison->error};
    } else if (layer.content.depth && by != CloudColour::Depth && view.texture) {
        paint = {.picture = view.texture};
    }
    PaneContent content{.first = coloured(request, paint, previous)};
    content.cloud = {request.snapshot->frame,
                     shape->content.depth,
                     {content.first.pyramid, &content.first.pyramid->picture()},
                     !paint.picture};
    if (!assessment || paint.is_origin_map()) return content;
    const bool marks_bad = by == CloudColour::BadPixels && assessment->misalignment;
    OverlayStyle style{.settings = {}, .colour_blind_safe = request.overlays.colour_blind_safe};
    style[Overlay::BadPixels] = {marks_bad, 1};
    style[Overlay::Origin] = request.overlays[Overlay::Origin];
    content.legend = legend_of(assessment->overlay_data(), style);
    if (content.legend.empty()) return content;
    Texture ground = *content.cloud.colours * (marks_bad ? 0.7 : 1);
    // Scattered points give no outline by which to tell a tint from a blue thing.
    if (paint.picture && assessment->origins && style[Overlay::Origin].shown)
        cv::transform(ground.clone(), ground, cv::Matx33f::all(1.F / 3));
    content.cloud.colours = std::make_shared<Texture>(with_overlays(ground, assessment->overlay_data(), style));
    return content;
}

PaneContent pictures(const PaneRequest& request, const PaneContent& previous) {
    const bool compares = request.mode != CompareMode::SideBySide;
    for (const LayerId& id : {request.state.layer, compares ? request.other : request.state.layer}) {
        if (const QString reason = why_empty(request, id); !reason.isEmpty()) return {.placeholder = reason};
    }
    const Layer& layer = *request.snapshot->find(request.state.layer);
    if (!compares)
        return request.state.three_d ? cloud(request, layer, previous)
                                     : PaneContent{.first = shown_layer(request, layer, previous)};
    const Layer& other = *request.snapshot->find(request.other);
    if (request.mode == CompareMode::Difference) return difference(request, layer, other, previous);
    return {.first = shown_layer(request, layer, previous), .second = shown_layer(request, other, previous)};
}

std::vector<LegendEntry> origin_legend(const Snapshot& snapshot, const MapPtr& map) {
    for (const Layer& layer : snapshot.layers) {
        if (layer.assessment && layer.assessment->origins && layer.assessment->origins->map == map)
            return legend_of(*layer.assessment->origins);
    }
    return {};
}

}  // namespace

PaneContent prepare_pane(const PaneRequest& request, const PaneContent& previous) {
    PaneContent content = pictures(request, previous);
    for (const Shown* shown : {&content.second, &content.first}) {
        if (shown->assessment) content.legend = legend_of(shown->assessment->overlay_data(), request.overlays);
        if (shown->content.depth || (shown->content.map && !shown->content.is_origin_map()))
            content.scale = shown->scale;
    }
    for (const Shown* shown : {&content.second, &content.first}) {
        if (shown->content.is_origin_map()) content.legend = origin_legend(*request.snapshot, shown->content.map);
    }
    return content;
}

}  // namespace depthlens::ui
