#pragma once

#include <QPainter>
#include <QPalette>

#include "core/drawing/sketch.h"

namespace depthlens::ui {

// What 2D and 3D panes both draw.

/// Round the picture.
QColor backdrop_colour(const QPalette& palette);

/// Text on a dark plate, with the given corner at `anchor`.
void draw_tag(QPainter& painter, QPointF anchor, Qt::Alignment corner, const QString& text);

void draw_ring(QPainter& painter, QPointF centre, double radius = 5);

/// A dark rim keeps a line readable on any picture.
void stroke_with_rim(QPainter& painter, const QPainterPath& path, const QColor& colour, double width);

/// Four short strokes that leave their centre in view.
void draw_crosshair(QPainter& painter, QPointF centre);

/// The sketch is in device pixels, of which `ratio` make one of the painter's.
void draw_sketch(QPainter& painter, const Sketch& sketch, double ratio);

}  // namespace depthlens::ui
