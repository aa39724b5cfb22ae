#pragma once

#include <QWidget>

#include "ui/document/document.h"
#include "ui/document/view_state.h"

class QTreeWidget;

namespace depthlens::ui {

/// Lists the layers; choosing one shows it in the active pane.
class LayersPanel : public QWidget {
    Q_OBJECT

public:
    LayersPanel(Document& document, ViewState& view);

private:
    void refresh();

    Document& document_;
    ViewState& view_;
    QTreeWidget* list_;
};

}  // namespace depthlens::ui
