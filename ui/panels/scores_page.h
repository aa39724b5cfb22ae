#pragma once

#include "ui/panels/drawer_page.h"

class QComboBox;
class QLabel;
class QTreeWidget;

namespace depthlens::ui {

/// A table of every depth layer's scores, over a mask and within the rectangle.
class ScoresPage : public DrawerPage {
    Q_OBJECT

public:
    ScoresPage(Document& document, ViewState& view);

private:
    void recompute() override;
    void show_rows(const QList<QStringList>& rows);

    QComboBox* masks_;
    QLabel* remark_;
    QTreeWidget* table_;
};

}  // namespace depthlens::ui
