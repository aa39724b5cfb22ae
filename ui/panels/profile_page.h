#pragma once

#include "ui/panels/drawer_page.h"

namespace depthlens::ui {

class Plot;

/// The depth layers' values along the line that the user drew.
class ProfilePage : public DrawerPage {
    Q_OBJECT

public:
    ProfilePage(Document& document, ViewState& view);

private:
    void recompute() override;

    Plot* plot_;
};

}  // namespace depthlens::ui
