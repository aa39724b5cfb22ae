#pragma once

#include <QTabWidget>

namespace depthlens::ui {

class MainWindow;

/// Tables and plots under the panes. It stays shut until one is wanted, so that pictures get the space.
class Drawer : public QTabWidget {
    Q_OBJECT

public:
    explicit Drawer(MainWindow& window);

    QSize sizeHint() const override { return {400, 16 * fontMetrics().height()}; }
};

}  // namespace depthlens::ui
