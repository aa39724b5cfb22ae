#pragma once

#include <QWidget>

#include "ui/document/document.h"
#include "ui/document/view_state.h"

class QGridLayout;
class QLabel;
class QRadioButton;

namespace depthlens::ui {

/// Both detectors' rates for the inspected layer, and the choice of which one is drawn.
class ScoreCard : public QWidget {
    Q_OBJECT

public:
    ScoreCard(Document& document, ViewState& view);

private:
    struct Row {
        QRadioButton* drawn;
        QLabel* all;
        QLabel* boundary;
    };

    Row add_row(const Method* detector, QGridLayout* grid);
    void refresh();

    Document& document_;
    ViewState& view_;
    std::map<const Method*, Row> rows_;  ///< by detector
    QLabel* summary_;
};

}  // namespace depthlens::ui
