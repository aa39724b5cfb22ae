#pragma once

#include <QAction>
#include <QActionGroup>
#include <QMenu>

#include "ui/document/watched.h"

namespace depthlens::ui {

class MainWindow;

/// For the menus' free functions, in the main window's context.
QString tr(const char* text);

/// Those of the menus' entries that the tool bar and the panes' menus repeat.
struct Commands {
    QAction *open{}, *open_folder{}, *export_layer{}, *figure{};
    QAction *verdict{}, *mend_all{}, *correct{}, *register_depth{}, *brush{}, *flat_target{};
    QAction *fit{}, *actual_size{}, *overlays{}, *three_d{}, *draw_line{}, *draw_rectangle{};
    QAction *search{}, *left_side{}, *right_side{};
    QMenu *recent{}, *demos{}, *learn{}, *looks{}, *depth_colours{};
    QList<QAction*> layouts, comparisons, drawers;
};

/// The menu bar, the tool bar and the panes' menus.
void add_menus(MainWindow& window);

void add_file_menu(MainWindow& window, Commands& commands);
void add_export_menu(MainWindow& window, QMenu& file_menu, Commands& commands);
void add_multiview_exports(MainWindow& window, QMenu& menu);
void add_edit_menu(MainWindow& window);
void add_tools_menu(MainWindow& window, Commands& commands);
void add_learn_menu(MainWindow& window, Commands& commands);
void add_help_menu(MainWindow& window, Commands& commands);
void add_view_menu(MainWindow& window, Commands& commands);
void add_tool_bar(MainWindow& window, const Commands& commands);
void add_pane_menus(MainWindow& window, const Commands& commands);

/// Adds a ticked entry that stands for `state`.
QAction* add_switch(QMenu& menu, const QString& text, Watched<bool>& state, const QKeySequence& shortcut);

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
