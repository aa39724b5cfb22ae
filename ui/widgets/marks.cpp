#include "ui/widgets/marks.h"

#include <QPainterPath>

#include "ui/widgets/conversions.h"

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

void draw_crosshair(QPainter& painter, QPointF centre) {
    QPainterPath path;
    for (const QPointF direction : {QPointF(1, 0), QPointF(-1, 0), QPointF(0, 1), QPointF(0, -1)}) {
        path.moveTo(centre + 3 * direction);
        path.lineTo(centre + 9 * direction);
    }
    stroke_with_rim(painter, path, Qt::white, 1);
}

void draw_sketch(QPainter& painter, const Sketch& sketch, double ratio) {
    const auto place = [ratio](cv::Point2d point) { return QPointF(point.x, point.y) / ratio; };
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    for (const Sketch::Segment& segment : sketch.segments) {
        painter.setOpacity(segment.opacity);
        painter.setPen(QPen(qt_colour(segment.colour), segment.width / ratio, Qt::SolidLine, Qt::RoundCap));
        painter.drawLine(place(segment.from), place(segment.to));
    }
    painter.setOpacity(1);
    for (const Sketch::Label& label : sketch.labels) {
        QRectF plate({}, QSizeF(painter.fontMetrics().horizontalAdvance(qt(label.text)) + 10,
                                painter.fontMetrics().height() + 2));
        plate.moveCenter(place(label.middle));
        if (label.has_plate) painter.fillRect(plate, QColor(0, 0, 0, 160));
        painter.setPen(qt_colour(label.colour));
        painter.drawText(plate, Qt::AlignCenter, qt(label.text));
    }
    painter.restore();
}

}  // namespace depthlens::ui
