#pragma once

#include <QColor>
#include <QPointF>

#include "ui/document/view_state.h"
#include "ui/widgets/marks.h"

// What is drawn with Qt's painter on top of a pane's picture.

namespace depthlens::ui {

/// The grid and each pixel's value, once there is room for them. `under` decides between dark and light type.
void draw_pixel_values(QPainter& painter, const Viewport& viewport, const LayerContent& content, const QImage& under);

/// The search window, the segment and its numbered candidates.
void draw_explanation(QPainter& painter, const Viewport& viewport, const PairExplanation& explanation, int highlighted,
                      const OverlayStyle& style);

/// Tints where a finding is, on a picture of this size, and draws its arrows.
void draw_finding(QPainter& painter, const Viewport& viewport, const Finding& finding, cv::Size picture);

/// The profile's line and the scored rectangle.
void draw_selection(QPainter& painter, const Viewport& viewport, const std::optional<Line>& line,
                    const cv::Rect& rectangle);

void draw_circle(QPainter& painter, const Viewport& viewport, cv::Point pixel, double radius);
void draw_divider(QPainter& painter, int x, int height);

/// Marks the probed pixel; `with_cross` is for the panes that the mouse is not over.
void draw_cursor(QPainter& painter, const Viewport& viewport, cv::Point pixel, bool with_cross);

}  // namespace depthlens::ui
