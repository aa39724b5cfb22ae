#pragma once

#include "core/studies/tuning/ranking.h"
#include "ui/panels/drawer_page.h"

class QComboBox;
class QLabel;
class QToolButton;
class QTreeWidget;

namespace depthlens::ui {

class Exporter;
class Plot;
class Verdicts;

/// The depth maps of one scene by their BPR, and that against their true error.
class RankPage : public DrawerPage {
    Q_OBJECT

public:
    RankPage(Document& document, ViewState& view, const Verdicts& verdicts, Exporter& exporter);

protected:
    void recompute() override;

private:
    void add_maps();
    void remove_maps();
    void show_ranking();
    void show_layer(const LayerId& id);

    const Verdicts& verdicts_;
    QComboBox *order_, *against_;
    QTreeWidget* table_;
    Plot* plot_;
    QLabel* summary_;
    QToolButton* remove_;
    Ranking ranking_;
};

}  // namespace depthlens::ui
