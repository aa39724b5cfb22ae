#pragma once

#include <QWidget>

#include "ui/document/document.h"
#include "ui/document/view_state.h"

namespace depthlens::ui {

class WorstList;

/// The detector's sliders, the worst pairs, and the picked pair.
class EdgesPanel : public QWidget {
    Q_OBJECT

public:
    EdgesPanel(Document& document, ViewState& view);

    WorstList& worst() const { return *worst_; }

private:
    WorstList* worst_;
};

}  // namespace depthlens::ui
