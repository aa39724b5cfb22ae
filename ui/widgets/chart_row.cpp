#include "ui/widgets/chart_row.h"

#include <QHBoxLayout>
#include <QLabel>

#include "ui/widgets/conversions.h"
#include "ui/widgets/parts.h"
#include "ui/widgets/plot.h"

namespace depthlens::ui {

ChartRow::ChartRow() {
    setWidgetResizable(true);
    setFrameShape(QFrame::NoFrame);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setWidget(new QWidget);
    auto* row = new QHBoxLayout(widget());
    row->setContentsMargins(0, 0, 0, 0);
    row->setSpacing(3);
}

void ChartRow::show_charts(const std::vector<Chart>& charts, const QString& message) {
    const size_t count = std::max<size_t>(1, charts.size());
    for (; cells_.size() > count; cells_.pop_back()) delete cells_.back().second->parentWidget();
    while (cells_.size() < count) {
        auto* cell = new QWidget;
        cell->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
        cell->setMinimumWidth(26 * fontMetrics().height());
        const auto& [title, plot] = cells_.emplace_back(heading_label({}), new Plot);
        title->setAlignment(Qt::AlignCenter);
        QVBoxLayout* column = column_layout(cell, 0, 2);
        column->addWidget(title);
        column->addWidget(plot, 1);
        widget()->layout()->addWidget(cell);
    }
    for (size_t i = 0; i < count; ++i) {
        const Chart chart = charts.empty() ? Chart() : charts[i];
        cells_[i].first->setText(qt(chart.title));
        cells_[i].first->setVisible(!chart.title.empty());
        cells_[i].second->set_data(chart, message);
    }
}

}  // namespace depthlens::ui
