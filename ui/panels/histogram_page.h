#pragma once

#include "ui/panels/drawer_page.h"

namespace depthlens::ui {

class Plot;

/// How the values of the active pane's layer, and of the layers like it, are distributed.
class HistogramPage : public DrawerPage {
    Q_OBJECT

public:
    HistogramPage(Document& document, ViewState& view);

private:
    void recompute() override;

    Plot* plot_;
};

}  // namespace depthlens::ui
