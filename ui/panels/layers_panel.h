#pragma once

#include <QWidget>

#include "ui/document/document.h"
#include "ui/document/verdicts.h"
#include "ui/document/view_state.h"

class QTreeWidget;
class QTreeWidgetItem;

namespace depthlens::ui {

/// Lists the layers. Choosing one shows it in the active pane; a result can be pinned, renamed and removed.
class LayersPanel : public QWidget {
    Q_OBJECT

public:
    LayersPanel(Document& document, ViewState& view, const Verdicts& verdicts);

private:
    void add_actions();
    void rebuild();
    void refresh();
    LayerId current() const;

    Document& document_;
    ViewState& view_;
    const Verdicts& verdicts_;
    QTreeWidget* list_;
    QAction* pin_ = nullptr;
    std::vector<std::pair<LayerId, QTreeWidgetItem*>> items_;  ///< in the snapshot's order
};

}  // namespace depthlens::ui
