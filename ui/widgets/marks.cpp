#include "ui/widgets/marks.h"

#include <QPainterPath>

namespace depthlens::ui {

QColor backdrop_colour(const QPalette& palette) {
    const QColor window = palette.color(QPalette::Window);
    return window.darker(window.lightness() < 128 ? 140 : 110);
}

void stroke_with_rim(QPainter& painter, const QPainterPath& path, const QColor& colour, double width) {
    painter.strokePath(path, QPen(QColor(0, 0, 0, 190), width + 2, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    painter.strokePath(path, QPen(colour, width, Qt::SolidLine, Qt::SquareCap, Qt::RoundJoin));
}

void draw_tag(QPainter& painter, QPointF anchor, Qt::Alignment corner, const QString& text) {
    QRectF plate(anchor,
                 QSizeF(painter.fontMetrics().horizontalAdvance(text) + 12, painter.fontMetrics().height() + 6));
    if (corner & Qt::AlignRight) plate.moveRight(anchor.x());
    if (corner & Qt::AlignBottom) plate.moveBottom(anchor.y());
    painter.fillRect(plate, QColor(0, 0, 0, 160));
    painter.setPen(Qt::white);
    painter.drawText(plate, Qt::AlignCenter, text);
}

void draw_ring(QPainter& painter, QPointF centre, double radius) {
    QPainterPath ring;
    ring.addEllipse(centre, radius, radius);
    painter.setRenderHint(QPainter::Antialiasing);
    stroke_with_rim(painter, ring, Qt::white, 1.5);
}

}  // namespace depthlens::ui
