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
    // A small pane cannot show every entry.
    QStringList lines;
    for (const LegendEntry& entry : entries_) lines << qt(entry.label);
    if (scale_) lines << tr("The colours span all but the most extreme values.");
    setToolTip(lines.isEmpty() ? "" : tooltip_text(lines.join("; ")));
    update();
}

void LegendBar::set_compact(bool compact) {
    is_compact_ = compact;
    updateGeometry();
}

// The height does not depend on the content, so that linked panes stay the same size.
QSize LegendBar::sizeHint() const {
    return {100, is_compact_ ? fontMetrics().height() + 14 : 2 * fontMetrics().height() + 16};
}

void LegendBar::paintEvent(QPaintEvent*) {
    QPainter painter(this);
    QRect area = rect().adjusted(8, 3, -8, 0);
    const int bar_height = fontMetrics().height() + 10;
    if (scale_ && is_compact_ && !entries_.empty()) {
        const int bar_width =
            std::max(area.width() / 2, area.width() - 30 - fontMetrics().horizontalAdvance(qt(entries_.front().label)));
        draw_colour_bar(painter, QRect(area.left(), area.top(), std::min(bar_width, area.width() * 3 / 5), bar_height));
        area.adjust(std::min(bar_width, area.width() * 3 / 5) + 12, 2, 0, 0);
    } else if (scale_) {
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
        if (entry.is_striped) painter.fillRect(swatch, QBrush(qt_colour(missing_stripe_colour), Qt::BDiagPattern));
        painter.drawText(QRect(at.x() + 18, at.y(), width, line), Qt::AlignVCenter,
                         fontMetrics().elidedText(label, Qt::ElideRight, this->width() - at.x() - 18));
        at.rx() += width + 12;
    }
}

void LegendBar::draw_colour_bar(QPainter& painter, const QRect& area) const {
    const QRect bar(area.left(), area.top(), area.width(), 8);
    for (int x = 0; x < bar.width(); ++x) {
        painter.fillRect(bar.x() + x, bar.y(), 1, bar.height(), qt_colour(scale_->colour_at((x + 0.5) / bar.width())));
    }
    int free_from = 0;
    for (const Tick& tick : ticks_of(*scale_, 1.0 * bar.width() / fontMetrics().horizontalAdvance('0'))) {
        const int x = bar.x() + static_cast<int>(tick.position * (bar.width() - 1));
        const int width = fontMetrics().horizontalAdvance(qt(tick.label));
        painter.fillRect(x, bar.bottom() + 1, 1, 3, palette().color(QPalette::PlaceholderText));
        // A label at either end is pushed inwards, and may take its neighbour's place.
        const int left = std::max(0, std::min(x - width / 2, bar.right() + 8 - width));
        if (left < free_from) continue;
        painter.drawText(left, bar.bottom() + 3 + fontMetrics().ascent(), qt(tick.label));
        free_from = left + width + 6;
    }
}

}  // namespace depthlens::ui
