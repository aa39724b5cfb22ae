#include "core/studies/figure/sheet.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "core/base/text.h"
#include "core/io/formats/png.h"
#include "core/studies/figure/data_address.h"

namespace depthlens {
namespace {

constexpr double line_pitch = 1.35;

/// In ems, and rather too wide, since the reader's font is not known. A character's later bytes have no width.
double width_of_byte(char letter) {
    const auto byte = static_cast<unsigned char>(letter);
    if (byte >= 0x80) return byte < 0xc0 ? 0 : (byte < 0xe3 ? 0.68 : 1.05);
    if (std::string_view(" .,:;!|'()fijlrtI-/").find(letter) != std::string_view::npos) return 0.37;
    if (std::string_view("mwMW%@").find(letter) != std::string_view::npos) return 0.98;
    return letter >= 'A' && letter <= 'Z' ? 0.74 : 0.64;
}

std::string hex_colour(const cv::Vec3b& colour) {
    return fmt::format("#{:02x}{:02x}{:02x}", colour[2], colour[1], colour[0]);
}

class SvgWriter {
public:
    explicit SvgWriter(double text_size) : em_(text_size) {}

    /// `corner` is the picture's. It returns where the panel ends below.
    int panel(const Panel& panel, cv::Point corner) {
        const cv::Rect area(corner, panel.picture.size());
        const std::vector<std::string> title = wrapped(panel.title, em_, area.width);
        for (int i = 0; i < std::ssize(title); ++i)
            text(
                {area.x + area.width / 2.0, area.y - (static_cast<double>(title.size()) - i - 0.42) * line_pitch * em_},
                title[i], em_);
        body_ += fmt::format("<image x='{}' y='{}' width='{}' height='{}' xlink:href='{}'/>\n", area.x, area.y,
                             area.width, area.height, data_address("png", encode_png(panel.picture)));
        sketch(panel.sketch, corner);
        double bottom = area.br().y;
        if (panel.scale) bottom = colour_bar(*panel.scale, area, bottom + 0.35 * em_);
        if (!panel.legend.empty()) bottom = legend(panel.legend, area, bottom + 0.2 * em_);
        return cvCeil(bottom);
    }

    std::string document(cv::Size size) const {
        return fmt::format(
            "<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink' width='{0}' "
            "height='{1}' "
            "viewBox='0 0 {0} {1}' font-family='sans-serif'>\n<rect width='{0}' height='{1}' "
            "fill='white'/>\n{2}</svg>\n",
            size.width, size.height, body_);
    }

private:
    double small() const { return 0.85 * em_; }

    static double width_of(std::string_view words, double size) {
        double width = 0;
        for (const char letter : words) width += size * width_of_byte(letter);
        return width;
    }

    /// `at` is half-way up the letters.
    void text(cv::Point2d at, std::string_view words, double size, std::string_view anchor = "middle",
              const cv::Vec3b& colour = {}) {
        body_ += fmt::format("<text x='{:.1f}' y='{:.1f}' font-size='{:.1f}' text-anchor='{}' fill='{}'>{}</text>\n",
                             at.x, at.y + 0.35 * size, size, anchor, hex_colour(colour), markup_text(words));
    }

    void rectangle(const cv::Rect2d& area, std::string_view fill, double opacity = 1) {
        body_ +=
            fmt::format("<rect x='{:.1f}' y='{:.1f}' width='{:.1f}' height='{:.1f}' fill='{}' fill-opacity='{:g}'/>\n",
                        area.x, area.y, area.width, area.height, fill, opacity);
    }

    void line(const Sketch::Segment& segment, cv::Point2d offset = {}) {
        const cv::Point2d from = segment.from + offset, to = segment.to + offset;
        body_ += fmt::format(
            "<path d='M{:.1f} {:.1f}L{:.1f} {:.1f}' stroke='{}' stroke-width='{:.2f}' stroke-opacity='{:g}' "
            "stroke-linecap='round'/>\n",
            from.x, from.y, to.x, to.y, hex_colour(segment.colour), segment.width, segment.opacity);
    }

    void sketch(const Sketch& drawn, cv::Point2d corner) {
        for (const Sketch::Segment& segment : drawn.segments) line(segment, corner);
        for (const Sketch::Label& label : drawn.labels) {
            const cv::Point2d middle = corner + label.middle,
                              reach(width_of(label.text, small()) / 2 + 0.3 * em_, 0.65 * em_);
            if (label.has_plate) rectangle({middle - reach, middle + reach}, "black", 0.6);
            text(middle, label.text, small(), "middle", label.colour);
        }
    }

    double colour_bar(const ColourScale& scale, const cv::Rect2d& area, double top) {
        constexpr int stops = 32;
        body_ += fmt::format("<defs><linearGradient id='bar{}'>", ++bars_);
        for (int i = 0; i <= stops; ++i)
            body_ += fmt::format("<stop offset='{:g}' stop-color='{}'/>", 1.0 * i / stops,
                                 hex_colour(scale.colour_at(1.0 * i / stops)));
        body_ += "</linearGradient></defs>\n";
        const double bottom = top + 0.65 * em_;
        rectangle({area.x, top, area.width, bottom - top}, fmt::format("url(#bar{})", bars_));

        double free_from = area.x;
        for (const Tick& tick : ticks_of(scale, area.width / width_of("0", small()))) {
            const double x = area.x + tick.position * area.width, reach = width_of(tick.label, small()) / 2;
            const double middle = std::max(area.x + reach, std::min(x, area.br().x - reach));
            if (middle - reach < free_from - 0.01) continue;
            line({{x, bottom}, {x, bottom + 0.2 * em_}, {}, em_ / 16});
            text({middle, bottom + 0.8 * em_}, tick.label, small());
            free_from = middle + reach + 0.3 * em_;
        }
        return bottom + 1.35 * em_;
    }

    double legend(const std::vector<LegendEntry>& entries, const cv::Rect2d& area, double top) {
        const double pitch = line_pitch * small(), side = 0.8 * em_, indent = side + 0.3 * em_;
        cv::Point2d at(area.x, top + pitch / 2);
        for (const LegendEntry& entry : entries) {
            if (at.x > area.x && at.x + indent + width_of(entry.label, small()) > area.br().x)
                at = {area.x, at.y + pitch};
            const double height = entry.is_line ? side / 4 : side;
            // A white line needs an edge on white paper.
            rectangle({at.x - 0.5, at.y - height / 2 - 0.5, side + 1, height + 1}, "#888888");
            rectangle({at.x, at.y - height / 2, side, height}, hex_colour(entry.colour));
            if (entry.is_striped)
                line({{0.1 * side, 0.4 * side}, {0.9 * side, -0.4 * side}, missing_stripe_colour, side / 7}, at);
            const std::vector<std::string> lines = wrapped(entry.label, small(), area.width - indent);
            for (const std::string& words : lines) {
                if (&words != lines.data()) at.y += pitch;
                text({at.x + indent, at.y}, words, small(), "start");
            }
            at.x += indent + width_of(entry.label, small()) + 0.6 * em_;
        }
        return at.y + pitch / 2;
    }

    double em_;
    std::string body_;
    int bars_ = 0;
};

}  // namespace

std::vector<std::string> wrapped(std::string_view text, double text_size, double width) {
    std::vector<std::string> lines;
    while (!text.empty()) {
        size_t end = 0, after_word = 0;
        for (double used = 0; end < text.size(); ++end) {
            used += text_size * width_of_byte(text[end]);
            if (used > width && end > 0 && width_of_byte(text[end]) > 0) break;
            if (text[end] == ' ' || text[end] == '_') after_word = end + 1;
        }
        if (end < text.size() && after_word > 0) end = after_word;
        lines.emplace_back(trimmed(text.substr(0, end)));
        text.remove_prefix(end);
    }
    return lines;
}

Sheet lay_out_sheet(const std::vector<Panel>& panels, int columns, double text_size) {
    const cv::Size picture = panels.front().picture.size();
    const bool is_bare = std::ranges::all_of(
        panels, [](const Panel& panel) { return panel.title.empty() && !panel.scale && panel.legend.empty(); });
    const int gap = cvCeil(0.7 * text_size), margin = is_bare ? 0 : gap;
    SvgWriter svg(text_size);
    int top = margin;
    for (size_t first = 0; first < panels.size(); first += columns) {
        const auto row = std::span(panels).subspan(first, std::min<size_t>(columns, panels.size() - first));
        size_t title_lines = 0;
        for (const Panel& panel : row)
            title_lines = std::max(title_lines, wrapped(panel.title, text_size, picture.width).size());
        top += cvCeil(static_cast<double>(title_lines) * line_pitch * text_size);
        int left = margin, bottom = top;
        for (const Panel& panel : row) {
            bottom = std::max(bottom, svg.panel(panel, {left, top}));
            left += picture.width + gap;
        }
        top = bottom + gap;
    }
    const cv::Size size(2 * margin + std::min(columns, static_cast<int>(panels.size())) * (picture.width + gap) - gap,
                        top - gap + margin);
    return {svg.document(size), size};
}

}  // namespace depthlens
