#include "ui/window/menus.h"

#include "ui/window/main_window.h"

namespace depthlens::ui {

QString tr(const char* text) {
    return MainWindow::tr(text);
}

QAction* add_switch(QMenu& menu, const QString& text, Watched<bool>& state, const QKeySequence& shortcut) {
    QAction* action = menu.addAction(text, shortcut, &menu, [&state](bool on) { state.set(on); });
    action->setCheckable(true);
    state.follow(action, [action, &state] { action->setChecked(*state); });
    return action;
}

void add_menus(MainWindow& window) {
    Commands commands;
    add_file_menu(window, commands);
    add_edit_menu(window);
    add_view_menu(window, commands);
    add_tools_menu(window, commands);
    add_learn_menu(window, commands);
    add_help_menu(window, commands);
    add_tool_bar(window, commands);
    add_pane_menus(window, commands);
}

}  // namespace depthlens::ui
