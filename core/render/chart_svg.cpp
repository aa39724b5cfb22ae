#include "core/render/chart_svg.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace depthlens {
namespace {

constexpr size_t width = 480, height = 380;
constexpr double left = 70, right = 460, top = 20, bottom = 325;

std::string escaped(std::string_view text) {
    std::string result;
    for (const char letter : text) {
        if (letter == '<' || letter == '>' || letter == '&') {
            result += fmt::format("&#{:d};", letter);
        } else {
            result += static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;
        }
    }
    return result;
}

/// A range of round numbers that holds one coordinate of every point.
struct Axis {
    double first, step;
    int steps;

    Axis(const Chart& chart, double cv::Point2d::*coordinate) {
        double low = INFINITY, high = -INFINITY;
        for (const Curve& curve : chart.curves) {
            for (const cv::Point2d& point : curve.points) {
                low = std::min(low, point.*coordinate);
                high = std::max(high, point.*coordinate);
            }
        }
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
            "<text x='{3}' y='{0:.1f}' dy='4' text-anchor='end'>{4:g}</text>\n",
            y.place(y.tick(i), bottom, top), left, right, left - 6, y.tick(i));
    }
    svg += fmt::format("<text x='{}' y='{}'>{}</text>\n<text transform='translate(18 {}) rotate(-90)'>{}</text>\n",
                       (left + right) / 2, bottom + 40, escaped(chart.x_title), (top + bottom) / 2,
                       escaped(chart.y_title));
    for (const Curve& curve : chart.curves) {
        std::string line;
        for (const cv::Point2d& point : curve.points) {
            const double across = x.place(point.x, left, right), down = y.place(point.y, bottom, top);
            if (curve.style == Curve::Style::Dots) {
                svg +=
                    fmt::format("<circle cx='{:.1f}' cy='{:.1f}' r='3' fill='#0072b2' opacity='0.7'/>\n", across, down);
            } else {
                line += fmt::format("{:.1f},{:.1f} ", across, down);
            }
        }
        if (!line.empty())
            svg += fmt::format("<polyline points='{}' fill='none' stroke='#d55e00' stroke-width='2'/>\n", line);
    }
    return svg;
}

}  // namespace

std::string scatter_plots_svg(const std::vector<Chart>& charts) {
    std::string svg = fmt::format(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{}' height='{}' font-family='sans-serif' font-size='12' "
        "text-anchor='middle'>\n<rect width='100%' height='100%' fill='white'/>\n",
        charts.size() > 1 ? 2 * width : width, (charts.size() + 1) / 2 * height);
    for (size_t i = 0; i < charts.size(); ++i)
        svg +=
            fmt::format("<g transform='translate({} {})'>\n{}</g>\n", i % 2 * width, i / 2 * height, plot(charts[i]));
    return svg + "</svg>\n";
}

}  // namespace depthlens
