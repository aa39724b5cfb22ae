#pragma once

#include <QTimer>
#include <QWidget>

#include "ui/document/document.h"
#include "ui/document/job_slot.h"
#include "ui/document/view_state.h"

class QListWidget;

namespace depthlens::ui {

/// Small pictures of the pairs with the most bad pixels. Choosing one zooms the panes to it.
class WorstList : public QWidget {
    Q_OBJECT

public:
    WorstList(Document& document, ViewState& view);

    /// Goes to the next pair for 1, and to the one before for -1.
    void step(int direction);

private:
    void refresh();
    void draw_close_ups(const AssessmentPtr& assessment);
    void select_picked();
    void jump_to(int row);

    Document& document_;
    ViewState& view_;
    QListWidget* list_;
    QTimer playing_pace_;
    std::shared_ptr<const Misalignment> listed_;
    std::vector<int> pairs_;  ///< of `listed_`, one an item
    JobSlot drawing_;
};

}  // namespace depthlens::ui
