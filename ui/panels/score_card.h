#pragma once

#include <QWidget>

#include "ui/document/document.h"
#include "ui/document/view_state.h"

class QLabel;

namespace depthlens::ui {

/// The inspected layer's bad point rates, in large type.
class ScoreCard : public QWidget {
    Q_OBJECT

public:
    ScoreCard(Document& document, ViewState& view);

private:
    void refresh();

    Document& document_;
    ViewState& view_;
    QLabel* all_;
    QLabel* boundary_;
    QLabel* summary_;
};

}  // namespace depthlens::ui
