#pragma once

#include "ui/panels/drawer_page.h"
#include "ui/panels/score_table.h"

class QComboBox;
class QLabel;
class QToolButton;
class QTreeWidget;

namespace depthlens::ui {

class Exporter;
class Plot;

/// A table of every depth layer's scores, one set at a time, over a mask and within the rectangle.
class ScoresPage : public DrawerPage {
    Q_OBJECT

public:
    ScoresPage(Document& document, ViewState& view, Exporter& exporter);

private:
    void recompute() override;
    ScoreSet chosen_set() const;
    QString remark_on(const Snapshot& snapshot) const;
    void show_table(ScoreTable scores);

    /// That of the inspected layer, or else of the first.
    void show_curve();

    QComboBox* sets_;
    QComboBox* masks_;
    QComboBox* fits_;
    QLabel* remark_;
    QTreeWidget* table_;
    Plot* plot_;
    QToolButton* export_ = nullptr;
    ScoreTable scores_;
    Sparsification plotted_;
};

}  // namespace depthlens::ui
