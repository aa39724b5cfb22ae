#pragma once

#include <QWidget>

#include "ui/document/view_state.h"

namespace depthlens::ui {

/// The options and preset views that all 3D panes share. It shows only while there is one.
class CloudPanel : public QWidget {
    Q_OBJECT

public:
    explicit CloudPanel(ViewState& view);
};

}  // namespace depthlens::ui
