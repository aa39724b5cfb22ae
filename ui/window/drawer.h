#pragma once

#include <QTabWidget>

#include "ui/document/document.h"
#include "ui/document/view_state.h"

namespace depthlens::ui {

/// Tables and plots under the panes. It stays shut until one is wanted, so that pictures get the space.
class Drawer : public QTabWidget {
    Q_OBJECT

public:
    Drawer(Document& document, ViewState& view);

    QSize sizeHint() const override { return {400, 16 * fontMetrics().height()}; }
};

}  // namespace depthlens::ui
