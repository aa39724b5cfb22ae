#pragma once

#include <QScrollArea>

#include "core/data/chart.h"

class QLabel;

namespace depthlens::ui {

class Plot;

/// Charts side by side, each under its title. Those that do not fit are scrolled to.
class ChartRow : public QScrollArea {
    Q_OBJECT

public:
    ChartRow();

    /// `message` is shown if there are none.
    void show_charts(const std::vector<Chart>& charts, const QString& message = {});

private:
    std::vector<std::pair<QLabel*, Plot*>> cells_;
};

}  // namespace depthlens::ui
