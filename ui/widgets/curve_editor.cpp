#include "ui/widgets/curve_editor.h"

#include <QMouseEvent>
#include <QPainter>

#include "ui/widgets/conversions.h"
#include "ui/widgets/plot.h"

namespace depthlens::ui {

CurveEditor::CurveEditor() {
    setFocusPolicy(Qt::StrongFocus);
    setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
    setAccessibleName(tr("Non-linear depth curve"));
    setToolTip(
        tooltip_text(tr("Where the curve is steep, depth gets finer steps. Drag a node to bend it. "
                        "Left and Right choose a node, Up and Down move it, and + and - change their number.")));
    show_curve({});
}

QSize CurveEditor::sizeHint() const {
    return {100, 8 * fontMetrics().height()};
}

void CurveEditor::show_curve(const DepthCurve& curve) {
    if (dragging_) return;
    curve_ = curve;
    nodes_ = curve.law == DepthLaw::Vector ? curve.deviations : fit_deviations(curve, usual_deviations);
    chosen_ = std::min(chosen_, static_cast<int>(nodes_.size()));
    update();
}

QRectF CurveEditor::plot_area() const {
    const int line = fontMetrics().height();
    return QRectF(rect()).adjusted(line + 2, 5, -5, -line - 2);
}

QPointF CurveEditor::place_of(double level, double sample) const {
    const QRectF area = plot_area();
    return area.bottomLeft() + QPointF(level * area.width(), -sample * area.height()) / 255;
}

QPointF CurveEditor::place_of_node(int node) const {
    const cv::Point at = node_of(nodes_, node);
    return place_of(at.y, at.x);
}

void CurveEditor::paintEvent(QPaintEvent*) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const QRectF area = plot_area();
    const QColor quiet = palette().color(QPalette::PlaceholderText), ink = series_colour(0, palette());
    painter.fillRect(area, palette().base());
    painter.setPen(QPen(quiet, 1, Qt::DotLine));
    painter.drawLine(area.bottomLeft(), area.topRight());
    const QRectF under(area.left(), area.bottom() + 2, area.width(), fontMetrics().height());
    painter.drawText(under, Qt::AlignLeft, tr("far"));
    painter.drawText(under, Qt::AlignHCenter, tr("level"));
    painter.drawText(under, Qt::AlignRight, tr("near"));

    QPolygonF line;
    for (int sample = 0; sample <= 255; ++sample) line << place_of(curve_.level_of(sample), sample);
    painter.setPen(QPen(ink, 2));
    painter.drawPolyline(line);
    const double radius = nodes_.size() > 15 ? 2 : 4;
    for (int node = 1; node <= std::ssize(nodes_); ++node) {
        const bool is_chosen = node == chosen_ && hasFocus();
        painter.setBrush(is_chosen ? ink : palette().color(QPalette::Base));
        painter.drawEllipse(place_of_node(node), radius, radius);
    }
    painter.setPen(quiet);
    painter.rotate(-90);
    painter.drawText(QRectF(-area.bottom(), 0, area.height(), under.height()), Qt::AlignCenter, tr("coded sample"));
}

void CurveEditor::mousePressEvent(QMouseEvent* event) {
    double nearest = 1.2 * fontMetrics().height();
    for (int node = 1; node <= std::ssize(nodes_); ++node) {
        const double distance = QLineF(event->position(), place_of_node(node)).length();
        if (distance >= nearest) continue;
        nearest = distance;
        chosen_ = node;
        dragging_ = true;
    }
    update();
}

void CurveEditor::mouseMoveEvent(QMouseEvent* event) {
    if (!dragging_) return;
    const QRectF area = plot_area();
    const QPointF offset = event->position() - area.bottomLeft();
    move_node(qRound(255 * (offset.x() / area.width() + offset.y() / area.height()) / 2));
}

void CurveEditor::mouseReleaseEvent(QMouseEvent*) {
    dragging_ = false;
}

void CurveEditor::keyPressEvent(QKeyEvent* event) {
    const auto count = static_cast<int>(nodes_.size());
    if (const std::optional<QPointF> step = arrow_direction(*event)) {
        chosen_ = std::clamp(chosen_ + qRound(step->x()), 1, count);
        if (step->y() != 0) move_node(nodes_[chosen_ - 1] + qRound(step->y()));
        update();
    } else if (event->key() == Qt::Key_Plus || event->key() == Qt::Key_Minus) {
        use_nodes(std::clamp(count + (event->key() == Qt::Key_Plus ? 1 : -1), 1, most_deviations));
    } else {
        QWidget::keyPressEvent(event);
    }
}

bool CurveEditor::event(QEvent* event) {
    // While it has the focus, these keys are the editor's and not the window's.
    if (event->type() == QEvent::ShortcutOverride) {
        const auto& key = static_cast<QKeyEvent&>(*event);
        event->setAccepted(arrow_direction(key) || key.key() == Qt::Key_Plus || key.key() == Qt::Key_Minus);
        if (event->isAccepted()) return true;
    }
    return QWidget::event(event);
}

void CurveEditor::move_node(int deviation) {
    const auto [least, most] = room_of_node(nodes_, chosen_);
    deviation = std::max(least, std::min(deviation, most));
    if (std::exchange(nodes_[chosen_ - 1], deviation) == deviation) return;
    curve_ = {DepthLaw::Vector, 1, nodes_};
    update();
    emit edited(Deviations(nodes_));
}

void CurveEditor::use_nodes(int count) {
    emit edited(fit_deviations(curve_, count));
}

}  // namespace depthlens::ui
