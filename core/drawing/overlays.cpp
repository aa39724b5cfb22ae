#include "core/drawing/overlays.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/drawing/colour_map.h"
#include "core/drawing/ink.h"
#include "core/methods/misalignment/misalignment.h"

namespace depthlens {
namespace {

cv::Vec3b rgb(uchar red, uchar green, uchar blue) {
    return {blue, green, red};
}

std::vector<Overlay> drawn_overlays(const OverlayData& data, const OverlayStyle& style) {
    std::vector<Overlay> drawn;
    for (size_t i = 0; i < overlay_count; ++i) {
        if (const auto overlay = static_cast<Overlay>(i); style[overlay].shown && data.has(overlay))
            drawn.push_back(overlay);
    }
    // Hits and false alarms are the bad pixels already.
    if (style[Overlay::Verdict].shown && data.has(Overlay::Verdict)) std::erase(drawn, Overlay::BadPixels);
    return drawn;
}

LegendEntry entry_with_share(const Origins& origins, Origin origin) {
    return {fmt::format("{} {:.1f} %", name_of(origin), 100 * origins.share(origin)), colour_of(origin), false};
}

class Painter {
public:
    Painter(cv::Mat3b& canvas, const Viewport& viewport, const OverlayData& data, const OverlayStyle& style)
        : canvas_(canvas),
          ink_(viewport),
          data_(data),
          style_(style),
          width_(
              static_cast<float>(style.line_scale * std::clamp(viewport.zoom / style.line_scale / 2 + 0.5, 1.0, 2.5))) {
    }

    void draw(Overlay overlay, const std::vector<LegendEntry>& legend) {
        const auto apply = [&](size_t entry) { ink_.apply(canvas_, legend[entry].colour, style_[overlay].opacity); };
        const Misalignment* found = data_.misalignment;
        // Where the two edges of a pair coincide, the wider texture edge still shows on both sides.
        const float under = width_ > 1.5F ? width_ * 1.5F : width_;
        switch (overlay) {
            case Overlay::Origin:
                ink_.fill(data_.origins->where(Origin::Filled));
                apply(1);
                ink_.fill(data_.origins->where(Origin::Replaced));
                break;
            case Overlay::BadPixels:
                ink_.fill(data_.bad);
                break;
            case Overlay::Verdict:
                ink_.fill(data_.wrong & ~data_.bad);
                apply(2);
                ink_.fill(data_.bad & data_.known & ~data_.wrong);
                apply(1);
                ink_.fill(data_.bad & data_.wrong);
                break;
            case Overlay::TextureEdges:
                stroke_all(found->texture_edges());
                break;
            case Overlay::DepthEdges:
                stroke_all(found->depth_edges());
                break;
            case Overlay::Segments:
                for (const size_t first : {1, 0}) {
                    for (size_t i = first; i < found->coarse.segments.size(); i += 2)
                        stroke_segment(found->depth_edges(), found->coarse.segments[i], 1.4F * width_);
                    if (first == 1) apply(1);
                }
                break;
            case Overlay::CoarsePairs:
                for (const Match& match : found->coarse.matches)
                    ink_.stroke(found->texture_edges(), match.target, under);
                apply(1);
                for (const Match& match : found->coarse.matches)
                    stroke_segment(found->depth_edges(), match.source, width_);
                break;
            case Overlay::Pairs:
                for (const EdgePair& pair : found->pairs)
                    stroke_segment(found->fine.sources->edges, pair.match.source, under);
                apply(1);
                for (const EdgePair& pair : found->pairs)
                    ink_.stroke(found->fine.targets->edges, pair.depth_span, width_);
                break;
        }
        apply(0);
    }

private:
    void stroke_segment(const EdgeSet& edges, const Piece& segment, float width) {
        ink_.stroke(edges, edges.reaching_next(segment), width);
    }

    void stroke_all(const EdgeSet& edges) {
        const float thin = std::max(static_cast<float>(style_.line_scale), 0.7F * width_);
        for (int chain = 0; chain < std::ssize(edges.chains); ++chain) ink_.stroke(edges, edges.whole(chain), thin);
    }

    cv::Mat3b& canvas_;
    Ink ink_;
    const OverlayData& data_;
    const OverlayStyle& style_;
    float width_;
};

}  // namespace

const OverlayInfo& info_of(Overlay overlay) {
    static constexpr std::array<OverlayInfo, overlay_count> infos{{
        {"origin", "Invented pixels",
         "The pixels of a refined map that were replaced or filled, and so were not measured."},
        {"bad-pixels", "Bad pixels", "Pixels whose depth the detector holds to be wrong."},
        {"verdict", "Hits and misses",
         "The bad pixels against the ground truth: truly wrong, flagged in vain, or wrong and not flagged."},
        {"texture-edges", "Texture edges", "Every edge of the colour image: outlines, but also shadows and patterns."},
        {"depth-edges", "Depth edges", "Every edge of the depth map, matched or not."},
        {"segments", "Segments",
         "The pieces into which the depth edges are cut for matching, in turns of two colours."},
        {"coarse-pairs", "Coarse pairs", "The coarse match from depth to texture, before redundant pairs are removed."},
        {"pairs", "Matched pairs", "Depth edges and the texture edges that they belong with. Click one to see why."},
    }};
    return infos.at(static_cast<size_t>(overlay));
}

std::vector<LegendEntry> legend_of(Overlay overlay, const OverlayStyle& style) {
    const bool safe = style.colour_blind_safe;
    switch (overlay) {
        case Overlay::Origin:
            return {{std::string(name_of(Origin::Replaced)), colour_of(Origin::Replaced), false},
                    {std::string(name_of(Origin::Filled)), colour_of(Origin::Filled), false}};
        case Overlay::BadPixels:
            return {{"bad pixel", safe ? rgb(255, 235, 60) : rgb(0, 235, 60), false}};
        case Overlay::Verdict:
            return {{"hit", legend_of(Overlay::BadPixels, style)[0].colour, false},
                    {"false alarm", safe ? rgb(204, 121, 167) : rgb(255, 40, 220), false},
                    {"miss", safe ? rgb(0, 114, 178) : rgb(255, 150, 0), false}};
        case Overlay::TextureEdges:
            return {{"any texture edge", safe ? rgb(255, 255, 255) : rgb(255, 200, 70)}};
        case Overlay::DepthEdges:
            return {{"any depth edge", rgb(90, 225, 255)}};
        case Overlay::Segments:
            return {{"segment", rgb(0, 200, 255)}, {"next segment", rgb(255, 240, 0)}};
        case Overlay::CoarsePairs:
            return {{"coarse depth", rgb(150, 90, 255)}, {"coarse texture", rgb(255, 110, 190)}};
        case Overlay::Pairs:
            return {{"depth edge", rgb(20, 90, 255)}, {"texture edge", safe ? rgb(213, 94, 0) : rgb(255, 25, 35)}};
    }
    return {};
}

std::vector<LegendEntry> legend_of(const Origins& origins) {
    std::vector<LegendEntry> legend;
    legend.reserve(listed_origins.size());
    for (const Origin origin : listed_origins) legend.push_back(entry_with_share(origins, origin));
    return legend;
}

std::optional<LegendEntry> legend_of_holes(const cv::Mat1b& holes) {
    const double percent = holes.empty() ? 0 : 100.0 * cv::countNonZero(holes) / static_cast<double>(holes.total());
    if (percent == 0) return std::nullopt;
    return LegendEntry{percent < 0.05 ? "no value < 0.1 %" : fmt::format("no value {:.1f} %", percent), missing_colour,
                       false, true};
}

bool OverlayData::has(Overlay overlay) const {
    switch (overlay) {
        case Overlay::Origin:
            return origins != nullptr;
        case Overlay::BadPixels:
            return !bad.empty();
        case Overlay::Verdict:
            return !bad.empty() && !wrong.empty();
        case Overlay::CoarsePairs:
        case Overlay::Pairs:
            return misalignment && has_pairs;
        default:
            return misalignment != nullptr;
    }
}

std::vector<LegendEntry> legend_of(const OverlayData& data, const OverlayStyle& style) {
    std::vector<LegendEntry> legend;
    for (const Overlay overlay : drawn_overlays(data, style)) {
        std::vector<LegendEntry> entries = legend_of(overlay, style);
        if (overlay == Overlay::BadPixels) entries[0].label = fmt::format("bad pixel ({})", data.detector);
        if (overlay == Overlay::Verdict) entries[0].label = fmt::format("hit ({})", data.detector);
        if (overlay != Overlay::Origin) legend.insert(legend.begin(), entries.begin(), entries.end());
    }
    // These come first, as a narrow pane drops the last entries.
    if (style[Overlay::Origin].shown && data.origins)
        legend.insert(legend.begin(), {entry_with_share(*data.origins, Origin::Replaced),
                                       entry_with_share(*data.origins, Origin::Filled)});
    return legend;
}

void draw_overlays(cv::Mat3b& canvas, const Viewport& viewport, const OverlayData& data, const OverlayStyle& style) {
    Painter painter(canvas, viewport, data, style);
    for (const Overlay overlay : drawn_overlays(data, style)) painter.draw(overlay, legend_of(overlay, style));
}

cv::Mat3b with_overlays(const cv::Mat3b& picture, const OverlayData& data, const OverlayStyle& style) {
    cv::Mat3b canvas = picture.clone();
    draw_overlays(canvas, {picture.size()}, data, style);
    return canvas;
}

cv::Mat3b pair_close_up(const cv::Mat3b& texture, const OverlayData& data, int pair, cv::Size canvas,
                        const OverlayStyle& style) {
    const Misalignment& found = *data.misalignment;
    const EdgePair& edges = found.pairs.at(pair);
    const double zoom = 1.0 * canvas.height / (edges.match.source.count + found.options.window);
    const cv::Point2d middle = cv::Point2d(found.middle_of(pair)) + cv::Point2d(0.5, 0.5);
    const Viewport viewport{canvas, zoom, cv::Point2d(canvas.width, canvas.height) / 2 - middle * zoom};
    const cv::Rect part = viewport.visible(texture.size());
    cv::Mat3b picture =
        Pyramid(texture(part)).draw({canvas, zoom, viewport.origin + cv::Point2d(part.tl()) * zoom}, missing_colour);

    Ink ink(viewport);
    const std::vector<LegendEntry> colours = legend_of(Overlay::Pairs, style);
    const auto width = static_cast<float>(1.6 * style.line_scale);
    ink.fill(data.bad);
    ink.apply(picture, legend_of(Overlay::BadPixels, style)[0].colour, 0.55);
    ink.stroke(found.fine.sources->edges, edges.match.source, width);
    ink.apply(picture, colours[1].colour, 1);
    ink.stroke(found.fine.targets->edges, edges.depth_span, width);
    ink.apply(picture, colours[0].colour, 1);
    return picture;
}

void tint_finding(cv::Mat3b& canvas, const Viewport& viewport, const cv::Mat1b& where, cv::Size picture,
                  double opacity) {
    if (where.empty()) return;
    Ink ink({viewport.canvas, viewport.zoom * picture.width / where.cols, viewport.origin});
    ink.fill(where);
    ink.apply(canvas, finding_colour, opacity);
}

}  // namespace depthlens
