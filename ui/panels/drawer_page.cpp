#include "ui/panels/drawer_page.h"

namespace depthlens::ui {

DrawerPage::DrawerPage(Document& document, ViewState& view) : document_(document), view_(view) {
    connect(&document, &Document::snapshot_changed, this, &DrawerPage::refresh);
    connect(&computing_, &JobSlot::failed, &document, &Document::failed);
}

void DrawerPage::refresh() {
    setEnabled(document_.snapshot() != nullptr);
    if (isVisible() && document_.snapshot()) recompute();
}

void DrawerPage::showEvent(QShowEvent*) {
    refresh();
}

}  // namespace depthlens::ui
