#include "ui/window/menus.h"

#include <QToolBar>

#include "ui/window/main_window.h"

namespace depthlens::ui {

QString tr(const char* text) {
    return MainWindow::tr(text);
}

void add_menus(MainWindow& window) {
    QToolBar* tools = window.addToolBar(MainWindow::tr("Tools"));
    tools->setMovable(false);
    tools->setIconSize({18, 18});
    tools->toggleViewAction()->setVisible(false);
    add_file_menu(window, *tools);
    tools->addSeparator();
    add_edit_menu(window);
    add_view_menu(window, *tools);
    tools->addSeparator();
    add_tools_menu(window, *tools);
    tools->addSeparator();
    add_learn_menu(window, *tools);

    add_help_menu(window);
    for (QAction* action : tools->actions()) {
        if (action->shortcut().isEmpty()) continue;
        action->setToolTip(
            QString("%1 (%2)").arg(action->toolTip(), action->shortcut().toString(QKeySequence::NativeText)));
    }
}

}  // namespace depthlens::ui
