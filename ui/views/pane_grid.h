#pragma once

#include "ui/views/pane.h"

namespace depthlens::ui {

/// One, two or four panes of equal size.
class PaneGrid : public QWidget {
    Q_OBJECT

public:
    PaneGrid(Document& document, ViewState& view);

    Pane& pane(int index) const { return *panes_.at(index); }
    Pane& active_pane() const { return pane(*view_.active_pane); }

    QSize minimumSizeHint() const override { return {420, 300}; }

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    void arrange();
    void show_hint();

    Document& document_;
    ViewState& view_;
    std::array<Pane*, max_panes> panes_{};
};

}  // namespace depthlens::ui
