#pragma once

#include <QWidget>

#include "ui/document/document.h"
#include "ui/document/view_state.h"

class QTreeWidget;

namespace depthlens::ui {

/// The pairs with the most bad pixels. Choosing one zooms the panes to it.
class WorstList : public QWidget {
    Q_OBJECT

public:
    WorstList(Document& document, ViewState& view);

    /// Goes to the next pair for 1, and to the one before for -1.
    void step(int direction);

private:
    void refresh();
    void select_picked();
    void jump_to(int row);

    Document& document_;
    ViewState& view_;
    QTreeWidget* list_;
    std::shared_ptr<const Misalignment> listed_;
    std::vector<int> pairs_;  ///< of `listed_`, one a row
};

}  // namespace depthlens::ui
