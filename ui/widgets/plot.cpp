#include "ui/widgets/plot.h"

#include <QChartView>
#include <QEvent>
#include <QGraphicsLayout>
#include <QLegendMarker>
#include <QLineSeries>
#include <QMouseEvent>
#include <QScatterSeries>
#include <QVBoxLayout>
#include <QValueAxis>

#include <cmath>

#include "core/base/value_range.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {
namespace {

std::pair<double, double> extent_of(const Chart& data, double cv::Point2d::*axis, double padding) {
    double low = data.from_zero && axis == &cv::Point2d::y ? 0 : INFINITY, high = -INFINITY;
    for (const Curve& curve : data.curves) {
        if (curve.on_right && axis == &cv::Point2d::y) continue;
        for (const cv::Point2d& point : curve.points) {
            if (!std::isfinite(point.x) || !std::isfinite(point.*axis)) continue;
            low = std::min(low, point.*axis);
            high = std::max(high, point.*axis);
        }
        if (curve.style == Curve::Style::Dots || curve.style == Curve::Style::LineWithDots) padding = 0.05;
    }
    if (low > high) return {0, 1};
    const double margin = high > low ? padding * (high - low) : std::max(0.5, std::abs(low) / 10);
    return {low >= 0 ? std::max(0.0, low - margin) : low - margin, high + margin};
}

void draw_bars(QPainter& painter, const QRectF& area, const Chart& chart, const QPalette& palette) {
    double sum = 0, longest = 0, name_width = 0;
    const QFontMetricsF metrics(painter.font());
    for (const Bar& bar : chart.bars) {
        sum += bar.value;
        longest = std::max(longest, bar.value);
        name_width = std::max(name_width, metrics.horizontalAdvance(qt(bar.name)) + 16);
    }
    const double pitch = std::min(1.8 * metrics.height(), area.height() / static_cast<double>(chart.bars.size()));
    const double room = std::max(10.0, area.width() - name_width - 10 * metrics.height());
    QRectF row(0, 0, area.width(), pitch);
    painter.setPen(palette.color(QPalette::Text));
    for (const Bar& bar : chart.bars) {
        const QRectF filled(name_width, row.top() + 0.15 * pitch, std::max(1.0, room * bar.value / longest),
                            0.7 * pitch);
        painter.drawText(row.adjusted(0, 0, name_width - 8 - row.width(), 0),
                         Qt::AlignRight | Qt::AlignVCenter | Qt::TextDontClip, qt(bar.name));
        painter.fillRect(filled, series_colour(0, palette));
        painter.drawText(
            row.adjusted(filled.right() + 6, 0, 0, 0), Qt::AlignVCenter | Qt::TextDontClip,
            QString("%1 %2, %3").arg(number_text(bar.value, 3), qt(chart.x_title), percent_text(bar.value / sum, 1)));
        row.translate(0, pitch);
    }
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
    const QColor colour(series_colours[index % series_colours.size()]);
    return colour.lighter(palette.color(QPalette::Base).lightness() < 128 ? 125 : 100);
}

QString legend_text(const Chart& chart, const QPalette& palette) {
    QStringList entries{qt(chart.y_title).toHtmlEscaped() + (chart.y_title.empty() ? "" : ":")};
    for (int i = 0; i < std::ssize(chart.curves); ++i)
        entries << QString("<font color='%1'>■</font>&nbsp;%2")
                       .arg(series_colour(i, palette).name(),
                            qt(chart.curves[i].name).toHtmlEscaped().replace(' ', "&nbsp;"));
    return entries.join(" &nbsp;");
}

class Plot::View : public QChartView {
public:
    explicit View(const Chart& data) : data_(data) {}

    QString message;

    QPointF place_of(cv::Point2d value, bool on_right = false) const {
        const auto share = [this](Qt::Orientation way, int index, double at) {
            const auto& axis = static_cast<const QValueAxis&>(*chart()->axes(way).at(index));
            return (at - axis.min()) / (axis.max() - axis.min());
        };
        const QRectF area = chart()->plotArea();
        return {area.left() + area.width() * share(Qt::Horizontal, 0, value.x),
                area.bottom() - area.height() * share(Qt::Vertical, on_right ? 1 : 0, value.y)};
    }

protected:
    void drawForeground(QPainter* painter, const QRectF&) override {
        if (!data_.bars.empty()) {
            draw_bars(*painter, rect(), data_, palette());
        } else if (chart()->isVisible()) {
            painter->setPen(QPen(palette().color(QPalette::Text), 1.5));
            for (const cv::Point2d& mark : data_.marks)
                if (std::isfinite(mark.x + mark.y)) painter->drawEllipse(place_of(mark), 7, 7);
            const QRectF area = chart()->plotArea();
            const double x = place_of({data_.x_mark.value_or(NAN), 0}).x();
            painter->setPen(QPen(palette().color(QPalette::Text), 1, Qt::DashLine));
            if (x >= area.left() && x <= area.right()) painter->drawLine(QLineF(x, area.top(), x, area.bottom()));
        } else {
            painter->setPen(palette().color(QPalette::PlaceholderText));
            painter->drawText(QRectF(rect()).adjusted(20, 0, -20, 0), Qt::AlignCenter | Qt::TextWordWrap, message);
        }
    }

private:
    const Chart& data_;
};

Plot::Plot() : view_(new View(data_)), x_axis_(new QValueAxis), y_axis_(new QValueAxis), right_axis_(new QValueAxis) {
    QChart& chart = *view_->chart();
    chart.setBackgroundVisible(false);
    chart.setMargins({2, 2, 2, 0});
    chart.layout()->setContentsMargins(0, 0, 0, 0);
    chart.legend()->setAlignment(Qt::AlignRight);
    chart.addAxis(x_axis_, Qt::AlignBottom);
    chart.addAxis(y_axis_, Qt::AlignLeft);
    chart.addAxis(right_axis_, Qt::AlignRight);
    right_axis_->setGridLineVisible(false);
    view_->setRenderHint(QPainter::Antialiasing);
    view_->setFrameShape(QFrame::NoFrame);
    view_->setBackgroundRole(QPalette::Base);
    view_->setFocusPolicy(Qt::NoFocus);
    view_->setMinimumSize(120, 90);
    view_->viewport()->installEventFilter(this);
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
    set_axis(*right_axis_, {}, {0, 100}, 2, *this);
    right_axis_->setVisible(std::ranges::any_of(data_.curves, [](const Curve& curve) { return curve.on_right; }));
    chart.legend()->setVisible(shows_legend_ && data_.curves.size() > 1);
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
        series->attachAxis(curve.on_right ? right_axis_ : y_axis_);
        view_->chart()->legend()->markers(series).front()->setVisible(&run == &runs.front() && !curve.name.empty());
    }
}

bool Plot::eventFilter(QObject*, QEvent* event) {
    if (event->type() != QEvent::MouseButtonPress) return false;
    const QPointF click = static_cast<QMouseEvent*>(event)->position();
    double nearest = 4.0 * fontMetrics().height();
    std::optional<std::pair<int, int>> found;
    for (int curve = 0; curve < std::ssize(data_.curves); ++curve) {
        for (int point = 0; point < std::ssize(data_.curves[curve].points); ++point) {
            const double distance =
                QLineF(click, view_->place_of(data_.curves[curve].points[point], data_.curves[curve].on_right))
                    .length();
            if (!(distance < nearest)) continue;
            nearest = distance;
            found = {curve, point};
        }
    }
    if (found) emit picked(found->first, found->second);
    return false;
}

QPoint Plot::place_of(cv::Point2d value) const {
    return view_->place_of(value).toPoint();
}

void Plot::resizeEvent(QResizeEvent*) {
    rebuild();
}

void Plot::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange || event->type() == QEvent::FontChange) rebuild();
}

}  // namespace depthlens::ui
