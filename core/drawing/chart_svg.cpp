#include "core/drawing/chart_svg.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/base/text.h"

namespace depthlens {
namespace {

constexpr size_t width = 480, plot_height = 380, legend_line = 16;
constexpr double left = 70, right = 440, top = 28, bottom = 325;

bool is_finite(const cv::Point2d& point) {
    return std::isfinite(point.x) && std::isfinite(point.y);
}

/// A range of round numbers that holds one coordinate of every point.
struct Axis {
    double first, step;
    int steps;

    Axis(const Chart& chart, double cv::Point2d::*coordinate) {
        double low = chart.from_zero && coordinate == &cv::Point2d::y ? 0 : INFINITY, high = -INFINITY;
        for (const Curve& curve : chart.curves) {
            if (curve.on_right && coordinate == &cv::Point2d::y) continue;
            for (const cv::Point2d& point : curve.points) {
                if (!is_finite(point)) continue;
                low = std::min(low, point.*coordinate);
                high = std::max(high, point.*coordinate);
            }
        }
        if (low > high) low = high = 0;
        const double span = high - low > 1e-9 * std::abs(high) ? high - low : std::max(1.0, std::abs(high));
        const double decade = std::pow(10, std::floor(std::log10(span / 2))), decades = span / decade;
        step = decade * (decades > 12 ? 5 : (decades > 6 ? 2 : (decades > 3 ? 1 : 0.5)));
        first = std::floor(low / step);
        steps = std::max(1, static_cast<int>(std::ceil(high / step - first)));
    }

    double tick(int i) const { return (first + i) * step; }
    double place(double value, double from, double to) const {
        return std::lerp(from, to, (value / step - first) / steps);
    }
};

std::string curve_svg(const Curve& curve, const Axis& x, const Axis& y) {
    std::string line, dots;
    for (const cv::Point2d& point : curve.points) {
        if (!is_finite(point)) continue;
        const double across = x.place(point.x, left, right),
                     down = curve.on_right ? std::lerp(bottom, top, point.y / 100) : y.place(point.y, bottom, top);
        if (curve.style != Curve::Style::Dots) line += fmt::format("{:.1f},{:.1f} ", across, down);
        if (curve.style == Curve::Style::Dots || curve.style == Curve::Style::LineWithDots)
            dots += fmt::format("<circle cx='{:.1f}' cy='{:.1f}' r='3' stroke='none' opacity='0.8'/>\n", across, down);
    }
    return fmt::format("<polyline points='{}' fill='none' stroke-width='2'/>\n{}", line, dots);
}

size_t legend_lines(const Chart& chart) {
    return chart.curves.size() > 1 ? (chart.curves.size() + 1) / 2 : 0;
}

std::string plot(const Chart& chart) {
    const Axis x(chart, &cv::Point2d::x), y(chart, &cv::Point2d::y);
    std::string svg;
    for (int i = 0; i <= x.steps; ++i) {
        svg += fmt::format("<path d='M{0:.1f} {1}V{2}' stroke='#ddd'/><text x='{0:.1f}' y='{3}'>{4:g}</text>\n",
                           x.place(x.tick(i), left, right), top, bottom, bottom + 18, x.tick(i));
    }
    for (int i = 0; i <= y.steps; ++i) {
        svg += fmt::format(
            "<path d='M{1} {0:.1f}H{2}' stroke='#ddd'/>"
            "<text x='{3}' y='{0:.1f}' transform='translate(0 4)' text-anchor='end'>{4:g}</text>\n",
            y.place(y.tick(i), bottom, top), left, right, left - 6, y.tick(i));
    }
    svg += fmt::format("<text x='{}' y='{}'>{}</text>\n<text transform='translate(18 {}) rotate(-90)'>{}</text>\n",
                       (left + right) / 2, bottom + 40, markup_text(chart.x_title), (top + bottom) / 2,
                       markup_text(chart.y_title));
    if (std::ranges::any_of(chart.curves, [](const Curve& curve) { return curve.on_right; })) {
        for (int percent = 0; percent <= 100; percent += 25)
            svg += fmt::format("<text x='{}' y='{}' text-anchor='start'>{} %</text>\n", right + 4,
                               std::lerp(bottom, top, percent / 100.0) + 4, percent);
    }
    svg +=
        fmt::format("<text x='{}' y='16' font-weight='bold'>{}</text>\n", (left + right) / 2, markup_text(chart.title));
    for (size_t i = 0; i < chart.curves.size(); ++i) {
        svg += fmt::format("<g fill='#{0:06x}' stroke='#{0:06x}'>\n{1}", series_colours[i % series_colours.size()],
                           curve_svg(chart.curves[i], x, y));
        if (legend_lines(chart) > 0 && !chart.curves[i].name.empty()) {
            svg += fmt::format(
                "<path d='M{0} {1}h14' stroke-width='3'/><text x='{0}' y='{1}' transform='translate(18 4)' "
                "text-anchor='start' "
                "fill='black' stroke='none'>{2}</text>\n",
                40 + i % 2 * 220, plot_height + i / 2 * legend_line, markup_text(chart.curves[i].name));
        }
        svg += "</g>\n";
    }
    return svg;
}

}  // namespace

std::string charts_svg(const std::vector<Chart>& charts) {
    size_t height = plot_height;
    for (const Chart& chart : charts) height = std::max(height, plot_height + legend_lines(chart) * legend_line);
    std::string svg = fmt::format(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{0}' height='{1}' viewBox='0 0 {0} {1}' "
        "font-family='sans-serif' font-size='12' "
        "text-anchor='middle'>\n<rect width='{0}' height='{1}' fill='white'/>\n",
        charts.size() > 1 ? 2 * width : width, (charts.size() + 1) / 2 * height);
    for (size_t i = 0; i < charts.size(); ++i)
        svg +=
            fmt::format("<g transform='translate({} {})'>\n{}</g>\n", i % 2 * width, i / 2 * height, plot(charts[i]));
    return svg + "</svg>\n";
}

}  // namespace depthlens
