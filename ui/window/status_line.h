#pragma once

#include <QStatusBar>
#include <QTimer>

#include "ui/document/document.h"
#include "ui/document/view_state.h"

class QLabel;
class QProgressBar;
class QToolButton;

namespace depthlens::ui {

/// The probe's values, the time that the last result took, and the progress of long work.
class StatusLine : public QStatusBar {
    Q_OBJECT

public:
    StatusLine(Document& document, ViewState& view);

private:
    void show_probe();
    void show_busy(bool busy);

    Document& document_;
    ViewState& view_;
    QLabel* probe_;
    QLabel* timing_;
    QProgressBar* progress_;
    QToolButton* cancel_;
    QTimer long_work_;
};

}  // namespace depthlens::ui
