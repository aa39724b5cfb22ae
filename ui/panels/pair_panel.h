#pragma once

#include <QWidget>

#include "ui/document/document.h"
#include "ui/document/view_state.h"

class QComboBox;
class QLabel;
class QTreeWidget;

namespace depthlens::ui {

/// Explains the picked pair: its  candidates and their three similarities.
class PairPanel : public QWidget {
    Q_OBJECT

public:
    PairPanel(Document& document, ViewState& view);

private:
    void refresh();

    Document& document_;
    ViewState& view_;
    QLabel* summary_;
    QComboBox* step_;
    QTreeWidget* candidates_;
};

}  // namespace depthlens::ui
