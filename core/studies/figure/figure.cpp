#include "core/studies/figure/figure.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/base/error.h"
#include "core/methods/diagnosis/verdict.h"
#include "core/pipeline/assessment.h"

namespace depthlens {
namespace {

/// Empty for no numbers.
cv::Rect part_of(const std::vector<double>& numbers, std::string_view flag, const cv::Rect& whole) {
    if (numbers.empty()) return {};
    const auto is_whole = [](double number) { return number >= 0 && number <= 1e6 && number == std::floor(number); };
    if (numbers.size() != 4 || !std::ranges::all_of(numbers, is_whole))
        throw InputError(fmt::format("--{} must be four whole numbers: X,Y,WIDTH,HEIGHT", flag));
    const cv::Rect part = cv::Rect(cv::Rect2d(numbers[0], numbers[1], numbers[2], numbers[3])) & whole;
    if (part.empty())
        throw InputError(fmt::format("the {} lies outside the {}x{} pixels at {},{} that are shown", flag, whole.width,
                                     whole.height, whole.x, whole.y));
    return part;
}

cv::Rect cropped_part(const FigureRequest& request) {
    const cv::Rect whole({}, request.snapshot->frame->size());
    return request.options.crop.empty() ? whole : part_of(request.options.crop, "crop", whole);
}

double text_size_of(const FigureRequest& request) {
    return panel_width(request) / 28.0 * request.options.text_size / 100;
}

/// With the part in the middle of the canvas, as large as it fits.
Viewport viewport_on(const cv::Rect& part, cv::Size canvas) {
    const double zoom = std::min(1.0 * canvas.width / part.width, 1.0 * canvas.height / part.height);
    return {canvas, zoom, (cv::Point2d(canvas.width, canvas.height) - cv::Point2d(part.tl() + part.br()) * zoom) / 2};
}

std::string ending_of(DepthLook look) {
    constexpr std::array endings{"", ", in relief", ", surface normals", ", over the colour"};
    return endings.at(static_cast<size_t>(look));
}

class PanelPainter {
public:
    explicit PanelPainter(const FigureRequest& request)
        : request_(request),
          part_(cropped_part(request)),
          inset_(part_of(request.options.inset, "inset", part_)),
          canvas_(panel_width(request), std::max(1, cvRound(panel_width(request) / part_.size().aspectRatio()))),
          em_(text_size_of(request)),
          line_scale_(std::max(1.0, canvas_.width / 500.0)) {}

    cv::Size canvas() const { return canvas_; }

    Panel paint(const PaneRequest& pane) const {
        const PaneContent content = prepare_pane(pane);
        const Layer* layer = pane.snapshot->find(pane.state.layer);
        const std::string name = layer ? pane.snapshot->full_name(*layer) : pane.state.layer;
        if (!content.placeholder.empty())
            throw InputError(fmt::format("there is nothing to draw for {}: {}", name, content.placeholder));

        Panel panel{.title = content.caption.empty() ? name + ending_of(content.first.look) : content.caption,
                    .scale = content.scale,
                    .legend = content.legend};
        if (content.cloud.depth) {
            paint_cloud(content.cloud, panel);
            return panel;
        }
        const bool is_diagram = content.first.is_diagram;
        const Viewport viewport = viewport_on(is_diagram ? cv::Rect({}, content.first.content.size()) : part_, canvas_);
        panel.picture = picture(content.first, viewport, pane.overlays);
        if (content.second.pyramid) wipe_in(content.second, viewport, pane.overlays, panel);
        if (is_diagram) return panel;
        if (request_.finding) add_finding(*request_.finding, viewport, panel);
        if (!inset_.empty())
            add_inset(content.second.pyramid && is_right_of_middle(inset_) ? content.second : content.first, viewport,
                      pane.overlays, panel);
        return panel;
    }

private:
    cv::Mat3b picture(const Shown& shown, const Viewport& viewport, OverlayStyle style) const {
        cv::Mat3b canvas = shown.draw(viewport, cv::Vec3b::all(255), line_scale_);
        style.line_scale = line_scale_;
        if (shown.assessment) draw_overlays(canvas, viewport, shown.assessment->overlay_data(), style);
        return canvas;
    }

    void paint_cloud(const CloudSubject& subject, Panel& panel) const {
        const Layout& layout = request_.layout;
        const CloudOptions options = cloud_option_table().read(layout.cloud_options);
        const DrawnCloud drawn = CloudScene(subject, options)
                                     .draw({layout.orbit, canvas_, em_ / 15,
                                            options.point_size * line_scale_ / (em_ / 15), layout.cloud_aids});
        panel.picture = drawn.picture;
        panel.sketch = drawn.guides;
        if (!drawn.caveat.empty())
            panel.sketch.labels.push_back({{5 * em_, canvas_.height - em_}, drawn.caveat, {255, 255, 255}, true});
    }

    void wipe_in(const Shown& second, const Viewport& viewport, const OverlayStyle& style, Panel& panel) const {
        const int middle = canvas_.width / 2;
        picture(second, viewport, style)
            .colRange(middle, canvas_.width)
            .copyTo(panel.picture.colRange(middle, canvas_.width));
        panel.sketch.segments.push_back(
            {.from = cv::Point(middle, 0), .to = cv::Point(middle, canvas_.height), .width = 2 * line_scale_});
        panel.title = fmt::format("{} (left) and {} (right)", panel.title, second.name);
    }

    void add_finding(const Finding& finding, const Viewport& viewport, Panel& panel) const {
        tint_finding(panel.picture, viewport, finding.where, request_.snapshot->frame->size(),
                     finding.arrows.empty() ? 0.6 : 0.27);
        panel.legend.push_back(legend_of(finding));
        const cv::Rect2d inside({}, canvas_);
        for (const Arrow& arrow : finding.arrows) {
            const cv::Point2d tail = viewport.to_canvas(arrow.from), tip = viewport.to_canvas(arrow.to),
                              back = 0.35 * (tail - tip), side(-back.y / 2, back.x / 2);
            if (!inside.contains(tail) || !inside.contains(tip)) continue;
            for (const cv::Point2d& end : {tail, tip + back + side, tip + back - side})
                panel.sketch.segments.push_back({tip, end, {60, 230, 255}, 1.5 * line_scale_});
        }
    }

    bool is_right_of_middle(const cv::Rect& area) const { return area.x + area.br().x > part_.x + part_.br().x; }

    /// In the corner that is farthest from what it enlarges.
    void add_inset(const Shown& shown, const Viewport& viewport, const OverlayStyle& style, Panel& panel) const {
        const double zoom = 0.45 * std::min(1.0 * canvas_.width / inset_.width, 1.0 * canvas_.height / inset_.height);
        const cv::Size size(std::max(1, cvRound(zoom * inset_.width)), std::max(1, cvRound(zoom * inset_.height)));
        const int margin = std::min(canvas_.width, canvas_.height) / 40;
        const bool is_low = inset_.y + inset_.br().y > part_.y + part_.br().y;
        const cv::Rect place({is_right_of_middle(inset_) ? margin : canvas_.width - margin - size.width,
                              is_low ? margin : canvas_.height - margin - size.height},
                             size);
        picture(shown, viewport_on(inset_, size), style).copyTo(panel.picture(place));

        const cv::Point2d half(0.5, 0.5);
        for (const cv::Rect2d& box :
             {cv::Rect2d(place), cv::Rect2d(viewport.to_canvas(cv::Point2d(inset_.tl()) - half),
                                            viewport.to_canvas(cv::Point2d(inset_.br()) - half))}) {
            const std::array<cv::Point2d, 4> corners{box.tl(), {box.br().x, box.y}, box.br(), {box.x, box.br().y}};
            for (const auto& [colour, width] : {std::pair(cv::Vec3b(), 3.4), {cv::Vec3b::all(255), 1.8}}) {
                for (size_t i = 0; i < corners.size(); ++i)
                    panel.sketch.segments.push_back(
                        {corners[i], corners[(i + 1) % corners.size()], colour, width * line_scale_});
            }
        }
    }

    const FigureRequest& request_;
    cv::Rect part_, inset_;
    cv::Size canvas_;
    double em_, line_scale_;
};

}  // namespace

const OptionTable<FigureOptions>& figure_option_table() {
    const OptionInfo yes_or_no{.choices = {"no", "yes"}};
    static const OptionTable<FigureOptions> table{
        option(&FigureOptions::width, "width", "Width",
               "Of each picture. 0 keeps the data's resolution, or a whole multiple of it if that is under 320 px.",
               {.min = 0, .max = 8000, .unit = "px", .slider_max = 4000}),
        option(&FigureOptions::columns, "columns", "Columns",
               "How many pictures stand in a row. 0 puts four in a square, and others up to three in a row.",
               {.min = 0, .max = 12, .slider_max = 4}),
        option(&FigureOptions::text_size, "text-size", "Text", "The size of the text, against the usual one.",
               {.min = 40, .max = 300, .step = 5, .unit = "%"}),
        option(&FigureOptions::titles, "titles", "Titles", "A name above each picture.", yes_or_no),
        option(&FigureOptions::colour_bar, "colour-bar", "Colour bar", "The scale under each depth map or other map.",
               yes_or_no),
        option(&FigureOptions::legend, "legend", "Legend", "What the other colours mean, and the share of the holes.",
               yes_or_no),
        option(&FigureOptions::overlays, "overlays", "Overlays",
               "The bad pixels, the edges and the other overlays that are switched on.", yes_or_no),
        option(&FigureOptions::crop, "crop", "Crop", "The part of the picture to show, as X,Y,WIDTH,HEIGHT."),
        option(&FigureOptions::inset, "inset", "Inset", "A part to show enlarged in a corner, as X,Y,WIDTH,HEIGHT."),
    };
    return table;
}

std::vector<PaneState> panes_in_view(const Layout& layout) {
    return {layout.panes.begin(),
            layout.panes.begin() + (layout.compare_mode == CompareMode::SideBySide ? layout.pane_count : 2)};
}

int panel_width(const FigureRequest& request) {
    constexpr int least_for_text = 320;
    const int own = cropped_part(request).width;
    return request.options.width > 0 ? std::max(request.options.width, 64) : own * ((least_for_text + own - 1) / own);
}

std::vector<Panel> make_panels(const FigureRequest& request, const Context& context) {
    constexpr double most_pixels = 64e6;
    // Paper cannot blink.
    const CompareMode mode =
        request.layout.compare_mode == CompareMode::Flip ? CompareMode::SideBySide : request.layout.compare_mode;
    if (mode != CompareMode::SideBySide && request.panes.size() != 2)
        throw InputError("a comparison takes exactly two layers (--layers)");
    const size_t count = mode == CompareMode::SideBySide ? request.panes.size() : 1;
    const PanelPainter painter(request);
    if (const double pixels = 1.0 * painter.canvas().width * painter.canvas().height * static_cast<double>(count);
        pixels > most_pixels)
        throw InputError(
            fmt::format("the figure would have {:.0f} million pixels, and the limit is {:.0f}; give a smaller --width",
                        pixels / 1e6, most_pixels / 1e6));

    std::vector<Panel> panels;
    for (size_t i = 0; i < count; ++i) {
        context.report(static_cast<double>(i) / static_cast<double>(count));
        PaneRequest pane = pane_request(request.snapshot, request.layout, request.panes[i], request.sequence_sample);
        std::tie(pane.mode, pane.other, pane.finding) = std::tie(mode, request.panes.back().layer, request.finding);
        if (!request.options.overlays) pane.overlays.settings = {};
        Panel& panel = panels.emplace_back(painter.paint(pane));
        if (i < request.titles.size() && !request.titles[i].empty()) panel.title = request.titles[i];
        if (!request.options.titles) panel.title.clear();
        if (!request.options.colour_bar) panel.scale.reset();
        if (!request.options.legend) panel.legend.clear();
    }
    return panels;
}

Sheet make_figure(const FigureRequest& request, const Context& context) {
    return sheet_of(request, make_panels(request, context));
}

Sheet sheet_of(const FigureRequest& request, const std::vector<Panel>& panels) {
    const int usual_columns = panels.size() == 4 ? 2 : 3;
    return lay_out_sheet(panels, request.options.columns > 0 ? request.options.columns : usual_columns,
                         text_size_of(request));
}

void check_figure_name(const Path& path) {
    if (const std::string ending = extension_of(path); ending != ".png" && ending != ".svg" && ending != ".pdf")
        throw InputError(path, "a figure's name must end in .png, .svg or .pdf");
}

}  // namespace depthlens
