#include "core/pipeline/pane_content.h"

#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include <algorithm>

#include "core/geometry/frame_cloud.h"
#include "core/geometry/normals.h"
#include "core/methods/diagnosis/verdict.h"
#include "core/pipeline/assessment.h"
#include "core/pipeline/layer_relations.h"

namespace depthlens {
namespace {

std::string why_empty(const Snapshot* snapshot, const LayerId& id) {
    if (!snapshot) return "Drop a colour image and its depth map here.";
    if (const Layer* layer = snapshot->find(id)) {
        if (!layer->content.empty()) return layer->content.map ? layer->content.map->why_blank : "";
        return layer->failure.empty() ? "Computing…" : layer->failure;
    }
    if (const Layer* root = snapshot->find(root_of(id)); root && (root->pending || !root->failure.empty()))
        return root->pending ? "Computing…" : root->failure;
    if (id == texture_layer) return "Drop the colour image here to find misaligned edges.";
    if (id == truth_layer) return "This input has no ground truth. Choose another layer above.";
    if (id == depth_layer && snapshot->find(other_texture_layer))
        return "There are two views and no depth map. Run the Stereo tab to estimate one.";
    return id == depth_layer ? "Drop this picture's depth map here." : "Choose a layer above.";
}

std::vector<LegendEntry> origin_legend(const Snapshot& snapshot, const MapPtr& map) {
    for (const Layer& layer : snapshot.layers) {
        if (layer.assessment && layer.assessment->origins && layer.assessment->origins->map == map)
            return legend_of(*layer.assessment->origins);
    }
    return {};
}

class PaneMaker {
public:
    PaneMaker(const PaneRequest& request, const PaneContent& previous) : request_(request), previous_(previous) {}

    PaneContent make() const {
        const bool compares = request_.mode != CompareMode::SideBySide;
        for (const LayerId& id : {request_.state.layer, compares ? request_.other : request_.state.layer}) {
            if (const std::string reason = why_empty(request_.snapshot.get(), id); !reason.empty())
                return {.placeholder = reason};
        }
        const Layer& layer = *snapshot().find(request_.state.layer);
        if (!compares) return request_.state.three_d ? cloud(layer) : PaneContent{.first = shown_layer(layer)};
        const Layer& other = *snapshot().find(request_.other);
        if (request_.mode == CompareMode::Difference) return difference(layer, other);
        if (request_.mode == CompareMode::Clouds) return two_clouds(layer, other);
        return {.first = shown_layer(layer), .second = shown_layer(other)};
    }

private:
    const Snapshot& snapshot() const { return *request_.snapshot; }
    const Camera& camera() const { return snapshot().frame->first().camera; }

    cv::Mat3b picture_of(const Shown& shown) const {
        const LayerContent& content = shown.content;
        if (shown.look == DepthLook::Relief || shown.look == DepthLook::Normals) {
            const View& view = view_of(*snapshot().frame, *content.depth);
            const Camera own = view.camera.resized(content.size());
            // Registration enlarges a sensor's pixels, whose borders would pass for terraces.
            const int reach = view.is_registered() ? std::clamp(cvRound(own.fx / view.recorded.camera.fx), 1, 16) : 1;
            const cv::Mat3f normals =
                surface_normals(distances(*content.depth, linked_law(snapshot(), content.depth)), own, reach);
            return shown.look == DepthLook::Relief ? shaded_relief(normals) : normal_colours(normals);
        }
        if (!shown.under) return colourise(content, shown.scale);
        return content.map ? heat_over_backdrop(*content.map, shown.scale)
                           : blended_over(*shown.under, colourise(content, shown.scale));
    }

    Shown coloured(const LayerContent& content, bool is_flat = true) const {
        Shown shown{.content = content,
                    .scale = linked_scale(snapshot(), content, request_.sequence_sample, request_.depth_colours)};
        if (is_flat && content.depth) shown.look = request_.state.look;
        if (is_flat && content.map && request_.state.overlays) shown.under = content.map->backdrop;
        if (const TexturePtr texture =
                shown.look == DepthLook::Blend ? view_of(*snapshot().frame, *content.depth).texture : nullptr;
            texture && texture->size() == content.size())
            shown.under = texture;

        for (const Shown* old : {&previous_.first, &previous_.second}) {
            if (old->pyramid && old->content == content && old->scale == shown.scale && old->look == shown.look &&
                old->under == shown.under)
                std::tie(shown.pyramid, shown.holes) = std::tie(old->pyramid, old->holes);
        }
        if (shown.pyramid) return shown;
        shown.pyramid = std::make_shared<Pyramid>(picture_of(shown));
        // Where heat has no value, its backdrop shows.
        if (!(content.map && shown.under)) shown.holes = holes_of(content);
        return shown;
    }

    Shown shown_layer(const Layer& layer) const {
        Shown shown = coloured(layer.content);
        shown.name = snapshot().full_name(layer);
        shown.is_diagram = layer.content.size() != snapshot().frame->size();
        // The overlays' colours would pass for origins.
        if (const Layer* depth = depth_behind(snapshot(), layer, request_.inspected);
            depth && request_.state.overlays && !layer.content.is_origin_map())
            shown.assessment = depth->assessment;
        return shown;
    }

    /// `second` in the numbers of `first`; null if they cannot be compared.
    DepthPtr comparable(const DepthPtr& first, const DepthPtr& second) const {
        if (first->size() != second->size()) return nullptr;
        if (same_quantity(first->encoding, second->encoding) && !need_fitting(snapshot(), first, second)) return second;
        const std::optional<DepthMap> converted = expressed_like(*second, *first, camera());
        return converted ? std::make_shared<DepthMap>(*converted) : nullptr;
    }

    std::string compared_name(const Layer& first, const Layer& second) const {
        const bool is_fitted = first.content.depth && second.content.depth &&
                               need_fitting(snapshot(), first.content.depth, second.content.depth);
        return snapshot().full_name(second) + (is_fitted ? " (fitted)" : "");
    }

    PaneContent difference(const Layer& first, const Layer& second) const {
        PaneContent content{
            .caption = fmt::format("{} minus {}", compared_name(first, second), snapshot().full_name(first)),
            .difference_of = {first.content, second.content}};
        MapPtr map = previous_.first.content.map;
        if (!map || content.difference_of != previous_.difference_of) {
            const bool of_depths = first.content.depth && second.content.depth;
            map = signed_difference(first.content,
                                    of_depths
                                        ? LayerContent{.depth = comparable(first.content.depth, second.content.depth)}
                                        : second.content,
                                    camera());
        }
        if (!map)
            return {.placeholder = "These two layers hold different things. Choose two depth maps, or two pictures."};
        content.first = coloured({.map = map});

        auto [less, more] = first.content.map ? std::pair("lower", "higher") : std::pair("darker", "brighter");
        if (first.content.depth)
            std::tie(less, more) = first.content.depth->encoding.near_is_large() ? std::pair("farther", "nearer")
                                                                                 : std::pair("nearer", "farther");
        content.legend = {{fmt::format("{} is {}", second.name, less), content.first.scale.colour_at(0), false},
                          {more, content.first.scale.colour_at(1), false}};
        return content;
    }

    PaneContent two_clouds(const Layer& first, const Layer& second) const {
        // Beside a picture, a result is set against what it was made from.
        const Layer* before = first.content.depth ? &first : snapshot().find(second.made_from);
        if (!before || before == &second || !before->content.depth || !second.content.depth ||
            !is_of_first_view(before->id) || !is_of_first_view(second.id))
            return {.placeholder = "This sets two depth maps in one cloud. Choose two above, or mend the depth first."};
        PaneContent content{
            .cloud = previous_.cloud,
            .legend = legend_of_before_and_after(snapshot().full_name(*before), compared_name(*before, second)),
            .caption = fmt::format("{} and {}", snapshot().full_name(*before), compared_name(*before, second)),
            .difference_of = {before->content, second.content}};
        if (content.cloud.before && content.difference_of == previous_.difference_of) return content;
        const DepthPtr after = comparable(before->content.depth, second.content.depth);
        if (!after)
            return {.placeholder =
                        "These two maps hold different things, and no camera converts the one into the other."};
        content.cloud = before_and_after(snapshot().frame, *before->content.depth, after,
                                         linked_law(snapshot(), before->content.depth));
        return content;
    }

    PaneContent cloud(const Layer& layer) const {
        const Layer* shape = depth_behind(snapshot(), layer, request_.inspected);
        if (!shape || !shape->content.depth)
            return {.placeholder = "3D needs a depth map that lines up with this layer."};
        const DepthPtr& depth = shape->content.depth;
        if (cv::countNonZero(depth->valid) == 0)
            return {.placeholder = "This depth map has no value at all, so there is no point to show."};

        const TexturePtr& texture = view_of(*snapshot().frame, *depth).texture;
        const CloudColour by = request_.state.cloud_colour;
        LayerContent paint = layer.content;
        if (layer.content.depth && by == CloudColour::Error) {
            if (!shape->assessment || !shape->assessment->comparison)
                return {.placeholder = "Colouring by error needs a ground truth."};
            paint = {.map = shape->assessment->comparison->error};
        } else if (layer.content.depth && by != CloudColour::Depth && texture) {
            paint = {.picture = texture};
        }
        PaneContent content{.first = coloured(paint, false)};
        content.cloud = {snapshot().frame,
                         depth,
                         linked_law(snapshot(), depth),
                         {content.first.pyramid, &content.first.pyramid->picture()},
                         !paint.picture};
        if (shape->assessment && !paint.is_origin_map()) paint_overlays(*shape->assessment, content);
        if (request_.finding && is_of_first_view(shape->id)) paint_finding(*request_.finding, content);
        return content;
    }

    void paint_overlays(const Assessment& assessment, PaneContent& content) const {
        const bool marks_bad = request_.state.cloud_colour == CloudColour::BadPixels && assessment.misalignment;
        OverlayStyle style = request_.overlays;
        if (!request_.state.overlays) style.settings = {};
        if (marks_bad) style[Overlay::BadPixels] = {true, 1};
        // Lines must outlast the thinning of a large cloud.
        style.line_scale = std::max(1.5, content.cloud.colours->cols / 500.0);
        content.legend = legend_of(assessment.overlay_data(), style);
        if (content.legend.empty()) return;

        Texture ground = *content.cloud.colours * (marks_bad ? 0.7 : 1);
        // Scattered points give no outline by which to tell a tint from a blue thing.
        if (!content.cloud.lit && assessment.origins && style[Overlay::Origin].shown)
            cv::transform(ground.clone(), ground, cv::Matx33f::all(1.F / 3));
        content.cloud.colours = std::make_shared<Texture>(with_overlays(ground, assessment.overlay_data(), style));
    }

    static void paint_finding(const Finding& finding, PaneContent& content) {
        if (finding.where.empty()) return;
        // A hole has no points, so its rim is marked.
        cv::Mat1b where;
        cv::dilate(finding.where, where, {}, {-1, -1}, finding.kind == FindingKind::Holes ? 3 : 0);
        Texture colours = content.cloud.colours->clone();
        tint_finding(colours, {colours.size()}, where, colours.size(), 0.7);
        content.cloud.colours = std::make_shared<Texture>(colours);
        content.legend.insert(content.legend.begin(), legend_of(finding));
    }

    const PaneRequest& request_;
    const PaneContent& previous_;
};

}  // namespace

cv::Mat3b Shown::draw(const Viewport& viewport, cv::Vec3b background, double line_scale) const {
    cv::Mat3b canvas = pyramid->draw(viewport, background);
    stripe_holes(canvas, viewport, holes, line_scale);
    return canvas;
}

LegendEntry legend_of(const Finding& finding) {
    std::string label = fmt::format("finding: {}", finding.name());
    std::ranges::replace(label, '-', ' ');
    return {label, finding_colour, false};
}

Shown shown_in_colour(const LayerContent& content, const ColourScale& scale) {
    return {.content = content,
            .scale = scale,
            .pyramid = std::make_shared<Pyramid>(colourise(content, scale)),
            .holes = holes_of(content)};
}

PaneRequest pane_request(const SnapshotPtr& snapshot, const Layout& layout, const PaneState& pane,
                         const DepthPtr& sequence_sample) {
    return {snapshot,
            pane,
            layout.panes[1].layer,
            layout.compare_mode,
            layout.inspected,
            layout.depth_colours,
            layout.overlays,
            sequence_sample};
}

PaneContent prepare_pane(const PaneRequest& request, const PaneContent& previous) {
    PaneContent content = PaneMaker(request, previous).make();
    const Shown &first = content.first, &second = content.second;
    std::vector<LegendEntry>& legend = content.legend;
    const auto add = [&](const std::vector<LegendEntry>& entries) {
        legend.insert(legend.end(), entries.begin(), entries.end());
    };

    // A narrow pane drops the last entries, so the holes come first.
    for (const Shown* shown : {&second, &first}) {
        std::optional<LegendEntry> holes = content.cloud.depth ? std::nullopt : legend_of_holes(shown->holes);
        if (holes && second.pyramid) holes->label += " in " + shown->name;
        if (holes) legend.insert(legend.begin(), *holes);
        const bool is_in_colours = shown->look == DepthLook::Colours || shown->look == DepthLook::Blend;
        if (shown->content.depth ? is_in_colours : shown->content.map && !shown->content.is_origin_map())
            content.scale = shown->scale;
    }
    if (first.look == DepthLook::Normals || second.look == DepthLook::Normals) add(legend_of_normals());
    if (first.content.is_origin_map() || second.content.is_origin_map())
        add(origin_legend(*request.snapshot, (first.content.is_origin_map() ? first : second).content.map));
    else if (const AssessmentPtr& assessment = first.assessment ? first.assessment : second.assessment)
        add(legend_of(assessment->overlay_data(), request.overlays));
    return content;
}

}  // namespace depthlens
