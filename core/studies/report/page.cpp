#include "core/studies/report/page.h"

#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include "core/base/text.h"
#include "core/drawing/chart_svg.h"
#include "core/io/formats/png.h"
#include "core/studies/figure/data_address.h"

namespace depthlens {
namespace {

constexpr std::string_view style = R"(
body { font-family: sans-serif; font-size: 14px; color: #1c1e22; background: white; }
main { max-width: 920px; margin: 24px auto; padding: 0 12px; }
h1 { font-size: 26px; margin-bottom: 4px; }
h2 { font-size: 18px; margin-top: 26px; margin-bottom: 6px; page-break-after: avoid; }
p { line-height: 135%; margin-top: 4px; margin-bottom: 6px; }
table { border-collapse: collapse; }
th { background-color: #eef0f3; }
td { vertical-align: top; overflow-wrap: anywhere; }
img { max-width: 100%; }
.note { color: #5b6068; font-size: 12px; }
.data td { border-bottom: 1px solid #e2e4e8; }
)";

std::string image(std::string_view type, std::span<const uchar> bytes, std::string_view description, int width) {
    return fmt::format("<img width=\"{}\" alt=\"{}\" src=\"{}\">", width, markup_text(description),
                       data_address(type, bytes));
}

int cell_width(int in_a_row) {
    constexpr int padding = 12;
    return report_width / in_a_row - padding;
}

std::string colour_bar(const ColourScale& scale, int width) {
    cv::Mat3b bar(8, width);
    for (int x = 0; x < width; ++x) bar.col(x).setTo(scale.colour_at((x + 0.5) / width));
    return fmt::format("<br>{}<br><span class=\"note\">From {:.4g} to {:.4g} {}</span>",
                       image("png", encode_png(bar), "The colour bar", width), scale.range.low, scale.range.high,
                       markup_text(scale.unit));
}

std::string figure_html(const ReportPage::Figure& figure, int room) {
    const cv::Size size = figure.picture.size();
    // Tall pictures get less than the whole width, and none needs more than two pixels to a point.
    const int width = std::max(1, std::min(room, cvRound(1.1 * room * size.aspectRatio())));
    cv::Mat3b picture;
    const double zoom = std::min(2.0 * width / size.width, std::max(1.0, std::ceil(1.0 * width / size.width)));
    cv::resize(figure.picture, picture,
               {std::max(1, cvRound(zoom * size.width)), std::max(1, cvRound(zoom * size.height))}, 0, 0,
               zoom < 1 ? cv::INTER_AREA : cv::INTER_NEAREST);
    std::string html = fmt::format("<b>{}</b><br>{}", markup_text(figure.caption),
                                   image("png", encode_png(picture), figure.caption, width));
    if (figure.scale) html += colour_bar(*figure.scale, width);
    if (!figure.legend.empty()) html += "<br>";
    for (const auto& [label, colour, is_line, is_striped] : figure.legend)
        html += fmt::format(
            "<span style=\"color: #{:02x}{:02x}{:02x}\">&#9632;</span>&nbsp;<span class=\"note\">{}</span> ", colour[2],
            colour[1], colour[0], markup_text(label));
    return html;
}

}  // namespace

ReportPage::ReportPage(const std::string& title)
    : html_(fmt::format(
          "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta "
          "charset=\"utf-8\">\n<title>{0}</title>\n<style>{1}</style>\n</head>\n<body>\n<main>\n<h1>{0}</h1>\n",
          markup_text(title), style)) {}

void ReportPage::heading(std::string_view text) {
    html_ += fmt::format("<h2>{}</h2>\n", markup_text(text));
}

void ReportPage::paragraph(std::string_view text) {
    html_ += fmt::format("<p>{}</p>\n", markup_text(text));
}

void ReportPage::note(std::string_view text) {
    html_ += fmt::format("<p class=\"note\">{}</p>\n", markup_text(text));
}

void ReportPage::table(const Row& headings, const std::vector<Row>& rows) {
    const auto add = [&](const Row& row, std::string_view tag) {
        html_ += "<tr>";
        for (size_t i = 0; i < row.size(); ++i) {
            const std::string_view place =
                headings.empty() ? (i == 0 ? "width=\"22%\"" : "") : (i == 0 ? "align=\"left\"" : "align=\"right\"");
            html_ += fmt::format("<{0} {1}>{2}</{0}>", tag, place, markup_text(row[i]));
        }
        html_ += "</tr>\n";
    };
    html_ += "<table class=\"data\" width=\"100%\" cellpadding=\"4\" cellspacing=\"0\">\n";
    if (!headings.empty()) add(headings, "th");
    for (const Row& row : rows) add(row, "td");
    html_ += "</table>\n";
}

void ReportPage::grid(const std::vector<std::string>& cells, int in_a_row) {
    for (size_t first = 0; first < cells.size(); first += in_a_row) {
        html_ += "<table class=\"figures\" cellpadding=\"5\" cellspacing=\"0\" style=\"page-break-inside: avoid\"><tr>";
        for (size_t i = first; i < std::min(first + in_a_row, cells.size()); ++i)
            html_ += fmt::format("<td width=\"{}\">{}</td>\n", cell_width(in_a_row), cells[i]);
        html_ += "</tr></table>\n";
    }
}

void ReportPage::figures(const std::vector<Figure>& figures, int in_a_row) {
    std::vector<std::string> cells;
    for (const Figure& figure : figures) cells.push_back(figure_html(figure, cell_width(in_a_row)));
    grid(cells, in_a_row);
}

void ReportPage::charts(const std::vector<Chart>& charts) {
    std::vector<std::string> cells;
    for (const Chart& chart : charts) {
        if (chart.curves.empty()) continue;
        const std::string svg = charts_svg({chart});
        cells.push_back(image("svg+xml", {reinterpret_cast<const uchar*>(svg.data()), svg.size()},
                              chart.y_title + " against " + chart.x_title, cell_width(2)));
    }
    grid(cells, 2);
}

}  // namespace depthlens
