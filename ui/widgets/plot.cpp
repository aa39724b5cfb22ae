#include "ui/widgets/plot.h"

#include <QChartView>
#include <QEvent>
#include <QGraphicsLayout>
#include <QLegendMarker>
#include <QLineSeries>
#include <QScatterSeries>
#include <QVBoxLayout>
#include <QValueAxis>

#include <cmath>

#include "ui/widgets/conversions.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {
namespace {

std::pair<double, double> extent_of(const Chart& data, double cv::Point2d::*axis, double padding) {
    double low = INFINITY, high = -INFINITY;
    for (const Curve& curve : data.curves) {
        for (const cv::Point2d& point : curve.points) {
            if (!std::isfinite(point.x) || !std::isfinite(point.y)) continue;
            low = std::min(low, point.*axis);
            high = std::max(high, point.*axis);
        }
        if (curve.style == Curve::Style::Dots || curve.style == Curve::Style::LineWithDots) padding = 0.05;
    }
    if (low > high) return {0, 1};
    const double margin = high > low ? padding * (high - low) : std::max(0.5, std::abs(low) / 10);
    return {low >= 0 ? std::max(0.0, low - margin) : low - margin, high + margin};
}

void set_axis(QValueAxis& axis, const QString& title, std::pair<double, double> range, int ticks,
              const QWidget& owner) {
    const QPalette& palette = owner.palette();
    QColor grid = palette.color(QPalette::Text);
    grid.setAlpha(35);
    // The interval and the range change one after the other, and a mismatch could ask for millions of ticks.
    axis.setTickType(QValueAxis::TicksFixed);
    axis.setRange(range.first, range.second);
    axis.setTickInterval(round_step((range.second - range.first) / ticks));
    axis.setTickAnchor(std::floor(range.first / axis.tickInterval()) * axis.tickInterval());
    axis.setTickType(QValueAxis::TicksDynamic);
    axis.setLabelFormat(
        QString("%.%1f").arg(std::clamp(-static_cast<int>(std::floor(std::log10(axis.tickInterval()))), 0, 9)));
    axis.setTruncateLabels(false);
    axis.setTitleText(title.toHtmlEscaped());
    axis.setTitleFont(owner.font());
    axis.setLabelsFont(owner.font());
    axis.setTitleBrush(palette.placeholderText());
    axis.setLabelsBrush(palette.text());
    axis.setGridLineColor(grid);
    axis.setLinePenColor(grid);
}

}  // namespace

QColor series_colour(int index, const QPalette& palette) {
    const QColor colours[] = {{0, 114, 178},
                              {213, 94, 0},
                              {0, 158, 115},
                              {204, 121, 167},
                              {230, 159, 0},
                              {86, 180, 233},
                              palette.color(QPalette::Text)};
    return colours[index % std::ssize(colours)].lighter(palette.color(QPalette::Base).lightness() < 128 ? 125 : 100);
}

class Plot::View : public QChartView {
public:
    QString message;

protected:
    void drawForeground(QPainter* painter, const QRectF&) override {
        painter->setPen(palette().color(QPalette::PlaceholderText));
        if (!chart()->isVisible())
            painter->drawText(QRectF(rect()).adjusted(20, 0, -20, 0), Qt::AlignCenter | Qt::TextWordWrap, message);
    }
};

Plot::Plot() : view_(new View), x_axis_(new QValueAxis), y_axis_(new QValueAxis) {
    QChart& chart = *view_->chart();
    chart.setBackgroundVisible(false);
    chart.setMargins({2, 2, 2, 0});
    chart.layout()->setContentsMargins(0, 0, 0, 0);
    chart.legend()->setAlignment(Qt::AlignRight);
    chart.addAxis(x_axis_, Qt::AlignBottom);
    chart.addAxis(y_axis_, Qt::AlignLeft);
    view_->setRenderHint(QPainter::Antialiasing);
    view_->setFrameShape(QFrame::NoFrame);
    view_->setBackgroundRole(QPalette::Base);
    view_->setFocusPolicy(Qt::NoFocus);
    view_->setMinimumSize(120, 90);
    column_layout(this)->addWidget(view_);
    rebuild();
}

void Plot::set_data(Chart data, const QString& message) {
    view_->message = message;
    data_ = std::move(data);
    rebuild();
}

void Plot::rebuild() {
    QChart& chart = *view_->chart();
    chart.removeAllSeries();
    chart.setVisible(!data_.curves.empty());

    view_->setBackgroundBrush(palette().base());
    for (int i = 0; i < std::ssize(data_.curves); ++i) add_curve(data_.curves[i], i);
    set_axis(*x_axis_, qt(data_.x_title), extent_of(data_, &cv::Point2d::x, 0),
             std::clamp(width() / (6 * fontMetrics().height()), 3, 10), *this);
    set_axis(*y_axis_, qt(data_.y_title), extent_of(data_, &cv::Point2d::y, 0.05), 5, *this);
    chart.legend()->setVisible(data_.curves.size() > 1);
    chart.legend()->setLabelColor(palette().color(QPalette::Text));
    chart.legend()->setFont(font());
    view_->viewport()->update();
}

void Plot::add_curve(const Curve& curve, int colour_index) {
    const QColor colour = series_colour(colour_index, palette());
    const bool steps = curve.style == Curve::Style::Steps && curve.points.size() > 1;
    const double half_step = steps ? (curve.points[1].x - curve.points[0].x) / 2 : 0;
    std::vector<QList<QPointF>> runs(1);
    for (const cv::Point2d& point : curve.points) {
        if (!std::isfinite(point.x) || !std::isfinite(point.y)) {
            if (!runs.back().isEmpty() && curve.style != Curve::Style::Dots) runs.emplace_back();
            continue;
        }
        runs.back() << QPointF(point.x - half_step, point.y);
        if (steps) runs.back() << QPointF(point.x + half_step, point.y);
    }
    for (const QList<QPointF>& run : runs) {
        QXYSeries* series = nullptr;
        if (curve.style == Curve::Style::Dots) {
            series = new QScatterSeries;
            series->setBrush(colour);
            series->setPen(QPen(colour));
            series->setMarkerSize(7);
        } else {
            series = new QLineSeries;
            // Earlier curves are wider, so that they still show where later ones lie on them.
            const auto later = std::min<ptrdiff_t>(&data_.curves.back() - &curve, 3);
            series->setPen(QPen(colour, 1.3 + (data_.curves_overlap ? 1.2 * static_cast<double>(later) : 0.3)));
            series->setMarkerSize(3);
            series->setPointsVisible(curve.style == Curve::Style::LineWithDots || run.size() == 1);
        }
        series->setName(qt(curve.name).toHtmlEscaped());
        series->replace(run);
        view_->chart()->addSeries(series);
        series->attachAxis(x_axis_);
        series->attachAxis(y_axis_);
        view_->chart()->legend()->markers(series).front()->setVisible(&run == &runs.front() && !curve.name.empty());
    }
}

void Plot::resizeEvent(QResizeEvent*) {
    rebuild();
}

void Plot::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange || event->type() == QEvent::FontChange) rebuild();
}

}  // namespace depthlens::ui
