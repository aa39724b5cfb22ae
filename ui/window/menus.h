#pragma once

#include <QAction>
#include <QActionGroup>
#include <QMenu>

#include "ui/document/watched.h"

class QToolBar;

namespace depthlens::ui {

class MainWindow;

/// For the menus' free functions, in the main window's context.
QString tr(const char* text);

/// The menu bar, and the tool bar that repeats its most used actions.
void add_menus(MainWindow& window);

void add_file_menu(MainWindow& window, QToolBar& tools);
void add_export_menu(MainWindow& window, QMenu& file_menu);
void add_multiview_exports(MainWindow& window, QMenu& menu);
void add_edit_menu(MainWindow& window);
void add_tools_menu(MainWindow& window, QToolBar& tools);
void add_learn_menu(MainWindow& window, QToolBar& tools);

void add_help_menu(MainWindow& window);
void add_view_menu(MainWindow& window, QToolBar& tools);

/// Adds one of a group of actions that each stand for a value of `state`.
template <class T>
QAction* add_choice(QMenu& menu, const QString& text, Watched<T>& state, T value, const QKeySequence& shortcut = {}) {
    QAction* action = menu.addAction(text, shortcut);
    action->setCheckable(true);
    const auto show = [action, &state, value] { action->setChecked(*state == value); };
    QObject::connect(action, &QAction::triggered, action, [&state, value, show] {
        state.set(value);
        show();
    });
    state.follow(action, show);
    return action;
}

}  // namespace depthlens::ui
