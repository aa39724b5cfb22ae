#pragma once

#include <QStatusBar>
#include <QTimer>

#include "ui/document/document.h"
#include "ui/document/view_state.h"

class QLabel;
class QProgressBar;
class QToolButton;

namespace depthlens::ui {

/// The values of the layers in view at the cursor; empty if it is on no pixel.
QString probe_text(const Document& document, const ViewState& view);

/// The probe's values, a hint that fits the pane, the time that the last result took, and the progress of long work.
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
    QLabel* hint_;
    QLabel* timing_;
    QProgressBar* progress_;
    QToolButton* cancel_;
    QTimer long_work_;
};

}  // namespace depthlens::ui
