#pragma once

#include <QWidget>

#include "ui/document/view_state.h"

namespace depthlens::ui {

class MethodPanel;

/// What the Code tab has besides its options: the non-linear curve, and the way to the rate-distortion curves.
class CodingControls : public QWidget {
    Q_OBJECT

public:
    CodingControls(MethodPanel& panel, ViewState& view);
};

}  // namespace depthlens::ui
