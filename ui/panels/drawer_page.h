#pragma once

#include <QWidget>

#include "ui/document/document.h"
#include "ui/document/view_state.h"

namespace depthlens::ui {

/// A page of the drawer under the panes. It computes on a worker, and only while it can be seen.
class DrawerPage : public QWidget {
    Q_OBJECT

protected:
    DrawerPage(Document& document, ViewState& view);

    /// Called when there is something new to show and a snapshot to show it from.
    virtual void recompute() = 0;

    void refresh();
    void showEvent(QShowEvent* event) override;

    Document& document_;
    ViewState& view_;
    JobSlot computing_;  ///< its jobs may use what they capture, and the page only in what they deliver
};

}  // namespace depthlens::ui
