#pragma once

#include <QWidget>

#include "ui/document/document.h"
#include "ui/document/view_state.h"

class QGridLayout;

namespace depthlens::ui {

/// A switch, a swatch and an opacity for each overlay.
class OverlaysPanel : public QWidget {
    Q_OBJECT

public:
    OverlaysPanel(Document& document, ViewState& view);

private:
    void add_row(Overlay overlay, QGridLayout* grid);

    Document& document_;
    ViewState& view_;
};

}  // namespace depthlens::ui
