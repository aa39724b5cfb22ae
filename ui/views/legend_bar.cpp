#include "ui/views/legend_bar.h"

#include <QPainter>

#include <cmath>

#include "ui/widgets/conversions.h"

namespace depthlens::ui {
LegendBar::LegendBar() {
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
}

void LegendBar::set_legend(std::vector<LegendEntry> entries, std::optional<ColourScale> scale) {
    entries_ = std::move(entries);
    scale_ = std::move(scale);
    setToolTip(scale_
                   ? tooltip_text(tr("The colours span all but the most extreme values. Black pixels have no value."))
                   : "");
    update();
}

// The height never changes, so that linked panes stay the same size.
QSize LegendBar::sizeHint() const {
    return {100, 2 * fontMetrics().height() + 16};
}

void LegendBar::paintEvent(QPaintEvent*) {
    QPainter painter(this);
    QRect area = rect().adjusted(8, 4, -8, 0);
    if (scale_) {
        const int bar_height = fontMetrics().height() + 10;
        draw_colour_bar(painter, QRect(area.left(), area.top(), area.width(), bar_height));
        area.setTop(area.top() + bar_height);
    }
    draw_entries(painter, area);
}

void LegendBar::draw_entries(QPainter& painter, const QRect& area) const {
    const int line = fontMetrics().height();
    QPoint at = area.topLeft();
    for (const LegendEntry& entry : entries_) {
        const QString label = qt(entry.label);
        const int width = 18 + fontMetrics().horizontalAdvance(label);
        if (at.x() + width > area.right() && at.x() > area.left()) at = {area.left(), at.y() + line + 2};
        if (at.y() + line > area.bottom() + 2) return;
        const int thickness = entry.is_line ? 3 : 10;
        const QRect swatch(at.x(), at.y() + (line - thickness) / 2, 13, thickness);
        painter.fillRect(swatch.adjusted(-1, -1, 1, 1), QColor(0, 0, 0, 60));
        painter.fillRect(swatch, qt_colour(entry.colour));
        painter.drawText(QRect(at.x() + 18, at.y(), width, line), Qt::AlignVCenter, label);
        at.rx() += width + 12;
    }
}

void LegendBar::draw_colour_bar(QPainter& painter, const QRect& area) const {
    const QRect bar(area.left(), area.top(), area.width(), 8);
    for (int x = 0; x < bar.width(); ++x) {
        painter.fillRect(bar.x() + x, bar.y(), 1, bar.height(), qt_colour(scale_->colour_at((x + 0.5) / bar.width())));
    }
    const ValueRange& range = scale_->range;
    const QString unit = scale_->unit.empty() ? "" : " " + qt(scale_->unit);
    int free_from = 0;
    const auto label = [&](double position, const QString& text) {
        const int x = bar.x() + static_cast<int>(position * (bar.width() - 1));
        const int width = fontMetrics().horizontalAdvance(text);
        painter.fillRect(x, bar.bottom() + 1, 1, 3, palette().color(QPalette::PlaceholderText));
        // A label at either end is pushed inwards, and may take its neighbour's place.
        const int left = std::max(0, std::min(x - width / 2, this->width() - width));
        if (left < free_from) return;
        painter.drawText(left, bar.bottom() + 3 + fontMetrics().ascent(), text);
        free_from = left + width + 6;
    };
    if (!(range.span() > 0)) {
        label(0.5, number_text(range.low) + unit);
        return;
    }
    const double room = fontMetrics().horizontalAdvance(number_text(range.high) + unit) + 16;
    const double stretch = scale_->inverse ? std::min(range.high / range.low, 50.0) : 1;  // of the bar's near end
    const double step = round_step(range.span() / stretch / std::clamp(bar.width() / room, 1.0, 8.0));
    double last_position = -1;
    for (int i = 0; i < 500; ++i) {
        const double tick = (std::ceil(range.low / step) + i) * step;
        if (tick > range.high + step * 1e-6) break;
        if ((scale_->position_of(tick) - last_position) * bar.width() < 0.99 * std::min<double>(room, bar.width()))
            continue;
        last_position = scale_->position_of(tick);
        label(last_position, QString::number(tick + 0.0, 'g', 7) + unit);
    }
}

}  // namespace depthlens::ui
