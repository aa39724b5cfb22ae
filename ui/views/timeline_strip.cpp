#include "ui/views/timeline_strip.h"

#include <QMouseEvent>
#include <QPainter>
#include <QToolTip>

#include <cmath>
#include <span>

#include "ui/widgets/conversions.h"

namespace depthlens::ui {
namespace {

constexpr int margin = 6;

std::pair<double, double> range_of(std::span<const Curve> curves) {
    double low = INFINITY, high = -INFINITY;
    for (const Curve& curve : curves) {
        for (const cv::Point2d& point : curve.points) {
            if (!std::isfinite(point.y)) continue;
            low = std::min(low, point.y);
            high = std::max(high, point.y);
        }
    }
    return {low, high};
}

}  // namespace

TimelineStrip::TimelineStrip() {
    setOrientation(Qt::Horizontal);
    setFocusPolicy(Qt::StrongFocus);
    setAttribute(Qt::WA_OpaquePaintEvent);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    setAccessibleName(tr("Frame"));
}

void TimelineStrip::set_curves(std::vector<Curve> curves, const QString& unit, bool each_own_scale) {
    curves_ = std::move(curves);
    unit_ = unit;
    each_own_scale_ = each_own_scale;
    plot_ = {};
    update();
}

void TimelineStrip::set_marks(std::vector<Mark> marks) {
    marks_ = std::move(marks);
    plot_ = {};
    update();
}

double TimelineStrip::x_of(double frame) const {
    return margin + (width() - 2 * margin) * frame / std::max(1, maximum());
}

void TimelineStrip::draw_plot() {
    plot_ = QPixmap(size() * devicePixelRatioF());
    plot_.setDevicePixelRatio(devicePixelRatioF());
    plot_.fill(palette().color(QPalette::Base));
    QPainter painter(&plot_);
    for (const Mark& mark : marks_) {
        const double width = mark.frame == std::floor(mark.frame) ? std::clamp(x_of(1) - x_of(0), 3.0, 12.0) : 2;
        painter.fillRect(QRectF(x_of(mark.frame) - width / 2, 0, width, height()), QColor(220, 70, 50, 150));
    }
    painter.setRenderHint(QPainter::Antialiasing);
    const double top = fontMetrics().height() + 3, bottom = height() - 4;
    for (int i = 0; i < std::ssize(curves_); ++i) {
        const auto [low, high] = range_of(each_own_scale_ ? std::span(&curves_[i], 1) : std::span(curves_));
        painter.setPen(QPen(series_colour(i, palette()), maximum() > width() ? 1 : 1.6));
        std::optional<QPointF> previous;
        for (const cv::Point2d& point : curves_[i].points) {
            const QPointF here(x_of(point.x),
                               bottom + (top - bottom) * (high > low ? (point.y - low) / (high - low) : 0.5));
            if (std::isfinite(point.y))
                previous ? painter.drawLine(*previous, here) : painter.drawEllipse(here, 1.2, 1.2);
            previous = std::isfinite(point.y) ? std::optional(here) : std::nullopt;
        }
    }
}

void TimelineStrip::draw_labels(QPainter& painter) const {
    int x = margin + 6;
    for (int i = 0; i < std::ssize(curves_); ++i) {
        const double now = value() < std::ssize(curves_[i].points) ? curves_[i].points[value()].y : NAN;
        const QString text = qt(curves_[i].name) + (std::isnan(now) ? "" : " " + number_text(now, 3) + unit_);
        painter.setPen(series_colour(i, palette()));
        painter.drawText(x, fontMetrics().ascent() + 1, text);
        x += fontMetrics().horizontalAdvance(text) + 14;
    }
    const auto [low, high] = range_of(curves_);
    if (each_own_scale_ || low > high) return;
    const QString range = tr("%1 to %2%3").arg(number_text(low, 3), number_text(high, 3), unit_);
    painter.setPen(palette().color(QPalette::PlaceholderText));
    if (const int left = width() - margin - 6 - fontMetrics().horizontalAdvance(range); left > x)
        painter.drawText(left, fontMetrics().ascent() + 1, range);
}

void TimelineStrip::paintEvent(QPaintEvent*) {
    if (plot_.size() != size() * devicePixelRatioF()) draw_plot();
    QPainter painter(this);
    painter.drawPixmap(0, 0, plot_);
    const int top = curves_.empty() ? 0 : fontMetrics().height();
    painter.fillRect(QRectF(x_of(value()) - 1, top, 2, height()), palette().text());
    draw_labels(painter);
    painter.setPen(palette().color(hasFocus() ? QPalette::Highlight : QPalette::Mid));
    painter.drawRect(rect().adjusted(0, 0, -1, -1));
}

bool TimelineStrip::event(QEvent* event) {
    if (event->type() == QEvent::PaletteChange || event->type() == QEvent::FontChange) plot_ = {};
    if (event->type() != QEvent::ToolTip) return QAbstractSlider::event(event);
    const auto* help = static_cast<QHelpEvent*>(event);
    const auto mark =
        std::ranges::find_if(marks_, [&](const Mark& m) { return std::abs(x_of(m.frame) - help->x()) < 7; });
    QToolTip::showText(
        help->globalPos(),
        tooltip_text(mark != marks_.end() ? mark->text
                                          : tr("The chosen score over time. Click or drag to go to a frame.")),
        this);
    return true;
}

void TimelineStrip::mousePressEvent(QMouseEvent* event) {
    mouseMoveEvent(event);
}

void TimelineStrip::mouseMoveEvent(QMouseEvent* event) {
    if (event->buttons() & Qt::LeftButton) setValue(qRound((event->position().x() - margin) / (x_of(1) - x_of(0))));
}

}  // namespace depthlens::ui
