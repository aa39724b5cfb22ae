#include "ui/views/pane_grid.h"

#include <algorithm>

#include "ui/views/legend_bar.h"

namespace depthlens::ui {

PaneGrid::PaneGrid(Document& document, ViewState& view) : document_(document), view_(view) {
    for (int i = 0; i < max_panes; ++i) {
        panes_[i] = new Pane(i, document, view);
        panes_[i]->setParent(this);
    }
    for (const Pane* pane : panes_) connect(pane, &Pane::hint_changed, this, &PaneGrid::show_hint);
    connect(&document, &Document::opened, this, &PaneGrid::arrange);
    view.compare_mode.watch(this, [this] { arrange(); });
    view.pane_count.follow(this, [this] { arrange(); });
}

void PaneGrid::resizeEvent(QResizeEvent*) {
    arrange();
}

void PaneGrid::show_hint() {
    const auto* hovered =
        std::ranges::find_if(panes_, [](const Pane* pane) { return pane->isVisible() && pane->underMouse(); });
    view_.hint.set((hovered == panes_.end() ? active_pane() : **hovered).hint());
}

void PaneGrid::arrange() {
    constexpr int gap = 3;
    const int count = view_.visible_panes();
    const int trim = 4 * fontMetrics().height();  // a pane's header and legend
    const double aspect = document_.snapshot() ? document_.snapshot()->frame->size().aspectRatio() : 1;
    const auto picture_width = [&](int columns, int rows) {
        return std::min(1.0 * width() / columns, (1.0 * height() / rows - trim) * aspect);
    };
    // Wide pictures get more room one above the other.
    const bool stacked = count == 2 && picture_width(1, 2) > 1.2 * picture_width(2, 1);
    const int columns = count == 1 || stacked ? 1 : 2;
    const int rows = count / columns;
    const QSize size((width() - gap * (columns - 1)) / columns, (height() - gap * (rows - 1)) / rows);
    for (int i = 0; i < max_panes; ++i) {
        panes_[i]->setGeometry(
            QRect(QPoint(i % columns * (size.width() + gap), i / columns * (size.height() + gap)), size));
        panes_[i]->legend().set_compact(size.height() < 22 * fontMetrics().height());
        panes_[i]->setVisible(i < count);
        panes_[i]->update();
    }
    if (*view_.active_pane >= count) view_.active_pane.set(0);
}

}  // namespace depthlens::ui
