#include "ui/views/annotations.h"

#include <QPainter>
#include <QPainterPath>
#include <QPalette>

#include "core/data/origin.h"
#include "core/methods/diagnosis/verdict.h"
#include "core/methods/misalignment/explanation.h"
#include "ui/widgets/conversions.h"

namespace depthlens::ui {
namespace {

QPointF on_canvas(const Viewport& viewport, cv::Point2d place) {
    const cv::Point2d point = viewport.to_canvas(place);
    return {point.x, point.y};
}

QRectF cell_of(const Viewport& viewport, cv::Point pixel) {
    return {on_canvas(viewport, cv::Point2d(pixel) - cv::Point2d(0.5, 0.5)), QSizeF(viewport.zoom, viewport.zoom)};
}

QString value_text(const LayerContent& content, cv::Point pixel) {
    if (content.picture) {
        const cv::Vec3b colour = (*content.picture)(pixel);
        return QString("%1\n%2\n%3").arg(colour[2]).arg(colour[1]).arg(colour[0]);
    }
    if (content.is_origin_map()) return qt(name_of(origin_at(*content.map, pixel)));
    if (content.map) return number_text(content.map->values(pixel), 3);
    return content.depth->valid(pixel) ? number_text(content.depth->value_at(pixel)) : "–";
}

QPainterPath curve_of(const Viewport& viewport, const EdgeSet& edges, const Piece& piece) {
    QPainterPath path(on_canvas(viewport, edges.point(piece, 0).position));
    for (int i = 1; i < piece.count; ++i) path.lineTo(on_canvas(viewport, edges.point(piece, i).position));
    return path;
}

void draw_badge(QPainter& painter, QPointF centre, int number, const QColor& colour) {
    const double radius = painter.fontMetrics().height() * 0.6;
    painter.setPen(Qt::black);
    painter.setBrush(colour);
    painter.drawEllipse(centre, radius, radius);
    painter.setPen(qGray(colour.rgb()) > 140 ? Qt::black : Qt::white);
    painter.drawText(QRectF(centre - QPointF(radius, radius), QSizeF(2 * radius, 2 * radius)), Qt::AlignCenter,
                     QString::number(number));
}

}  // namespace

void draw_pixel_values(QPainter& painter, const Viewport& viewport, const LayerContent& content, const QImage& under) {
    if (viewport.zoom < 38) return;
    painter.save();
    QFont font = painter.font();
    font.setPixelSize(static_cast<int>(std::min(viewport.zoom / (content.is_origin_map() ? 4.8 : 3.9), 18.0)));
    painter.setFont(font);
    const cv::Rect visible = viewport.visible(content.size());
    for (int y = visible.y; y < visible.br().y; ++y) {
        for (int x = visible.x; x < visible.br().x; ++x) {
            const QRectF cell = cell_of(viewport, {x, y});
            const QPoint middle = (cell.center() * under.devicePixelRatio()).toPoint();
            const QRgb ground = under.pixel(std::clamp(middle.x(), 0, under.width() - 1),
                                            std::clamp(middle.y(), 0, under.height() - 1));
            painter.fillRect(QRectF(cell.topLeft(), QSizeF(cell.width(), 1)), QColor(128, 128, 128, 70));
            painter.fillRect(QRectF(cell.topLeft(), QSizeF(1, cell.height())), QColor(128, 128, 128, 70));
            painter.setPen(qGray(ground) > 120 ? Qt::black : Qt::white);
            painter.drawText(cell, Qt::AlignCenter, value_text(content, {x, y}));
        }
    }
    painter.restore();
}

void draw_explanation(QPainter& painter, const Viewport& viewport, const PairExplanation& explanation, int highlighted,
                      const OverlayStyle& style) {
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    QPainterPath outline;
    for (const auto& [from, to] : explanation.window_outline) {
        outline.moveTo(on_canvas(viewport, from));
        outline.lineTo(on_canvas(viewport, to));
    }
    stroke_with_rim(painter, outline, Qt::white, 1.2 * style.line_scale);

    const std::vector<LegendEntry> colours = legend_of(Overlay::Pairs, style);
    const bool from_depth = explanation.step == MatchingStep::Coarse;
    const auto colour_of = [&](int candidate) {
        return candidate == 0 ? qt_colour(colours[from_depth ? 1 : 0].colour) : QColor(255, 215, 120);
    };
    const double width = style.line_scale * std::clamp(viewport.zoom / 2, 1.5, 3.0);
    const int count = static_cast<int>(explanation.candidates.size());
    const auto candidate_path = [&](int i) {
        return curve_of(viewport, explanation.targets->edges, explanation.candidates[i].target);
    };
    for (int i = count - 1; i >= 0; --i)
        stroke_with_rim(painter, candidate_path(i), colour_of(i), i == highlighted ? 1.5 * width : 0.8 * width);
    stroke_with_rim(painter, curve_of(viewport, explanation.sources->edges, explanation.segment),
                    qt_colour(colours[from_depth ? 0 : 1].colour), 1.5 * width);
    for (int i = count - 1; i >= 0 && viewport.zoom >= 3; --i)
        draw_badge(painter, candidate_path(i).currentPosition(), i + 1, colour_of(i));
    painter.restore();
}

void draw_selection(QPainter& painter, const Viewport& viewport, const std::optional<Line>& line,
                    const cv::Rect& rectangle) {
    QPainterPath path;
    if (line) {
        path.addEllipse(on_canvas(viewport, line->from), 3, 3);
        path.moveTo(on_canvas(viewport, line->from));
        path.lineTo(on_canvas(viewport, line->to));
    }
    if (!rectangle.empty())
        path.addRect(cell_of(viewport, rectangle.tl()) | cell_of(viewport, rectangle.br() - cv::Point(1, 1)));
    painter.setRenderHint(QPainter::Antialiasing);
    stroke_with_rim(painter, path, Qt::white, 1.5);
    painter.setRenderHint(QPainter::Antialiasing, false);
}

void draw_circle(QPainter& painter, const Viewport& viewport, cv::Point pixel, double radius) {
    draw_ring(painter, on_canvas(viewport, pixel), radius * viewport.zoom);
}

void draw_divider(QPainter& painter, int x, int height) {
    QPainterPath line(QPointF(x, 0));
    line.lineTo(x, height);
    for (const int side : {-1, 1})
        line.addPolygon(QPolygonF(
            {{x + 6.0 * side, height / 2.0 - 5}, {x + 11.0 * side, height / 2.0}, {x + 6.0 * side, height / 2.0 + 5}}));
    painter.setRenderHint(QPainter::Antialiasing);
    stroke_with_rim(painter, line, Qt::white, 2);
}

void draw_cursor(QPainter& painter, const Viewport& viewport, cv::Point pixel, bool with_cross) {
    const QRectF cell = cell_of(viewport, pixel);
    if (viewport.zoom >= 8) {
        QPainterPath outline;
        outline.addRect(cell);
        stroke_with_rim(painter, outline, Qt::white, 1);
    } else if (with_cross) {
        draw_crosshair(painter, cell.center());
    }
}

void draw_finding(QPainter& painter, const Viewport& viewport, const Finding& finding, cv::Size picture) {
    QImage tint(finding.where.data, finding.where.cols, finding.where.rows, static_cast<qsizetype>(finding.where.step),
                QImage::Format_Indexed8);
    QList<QRgb> colours(256, qRgba(0, 220, 255, finding.arrows.empty() ? 150 : 70));
    colours[0] = 0;
    tint.setColorTable(colours);
    painter.drawImage(
        QRectF(viewport.origin.x, viewport.origin.y, picture.width * viewport.zoom, picture.height * viewport.zoom),
        tint);
    QPainterPath arrows;
    for (const auto& [from, to] : finding.arrows) {
        const QLineF shaft(on_canvas(viewport, to), on_canvas(viewport, from));
        arrows.moveTo(shaft.p2());
        arrows.lineTo(shaft.p1());
        for (const double turn : {-28.0, 28.0}) {
            arrows.moveTo(shaft.p1());
            arrows.lineTo(shaft.p1() + QLineF::fromPolar(std::min(8.0, shaft.length() / 2), shaft.angle() + turn).p2());
        }
    }
    painter.setRenderHint(QPainter::Antialiasing);
    stroke_with_rim(painter, arrows, QColor(255, 230, 60), 1.5);
}

}  // namespace depthlens::ui
