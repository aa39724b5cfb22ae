#include <QApplication>
#include <QClipboard>
#include <QMenu>

#include "ui/views/pane_grid.h"
#include "ui/widgets/conversions.h"
#include "ui/window/figure_export.h"
#include "ui/window/main_window.h"
#include "ui/window/menus.h"
#include "ui/window/status_line.h"

namespace depthlens::ui {
namespace {

void add_layer_entries(QMenu& menu, MainWindow& window) {
    ViewState& view = window.view();
    QMenu* layers = menu.addMenu(tr("Show"));
    for (const Layer& layer : window.document().layers()) {
        QAction* action = layers->addAction(menu_text(qt(window.document().snapshot()->full_name(layer))), &window,
                                            [&view, id = layer.id] { view.show_layer(*view.active_pane, id); });
        action->setCheckable(true);
        action->setChecked(layer.id == view.active_layer());
    }
}

void fill_pane_menu(QMenu& menu, MainWindow& window, const Commands& commands) {
    ViewState& view = window.view();
    const Layer* layer = window.document().layer(view.active_layer());
    const bool is_3d = view.shows_in_3d(*view.active_pane);
    add_layer_entries(menu, window);
    if (layer && layer->content.depth) {
        if (!is_3d) menu.addMenu(commands.looks);
        menu.addMenu(commands.depth_colours);
    }
    menu.addAction(commands.overlays);
    if (*view.compare_mode == CompareMode::SideBySide) menu.addAction(commands.three_d);
    menu.addMenu(tr("Compare"))->addActions(commands.comparisons);
    menu.addSeparator();
    menu.addAction(commands.fit);
    if (!is_3d)
        menu.addActions({commands.actual_size, commands.draw_line, commands.draw_rectangle, commands.flat_target});
    menu.addSeparator();
    // The menu takes the mouse out of the pane, so the values are read now.
    if (const QString values = probe_text(window.document(), view); !values.isEmpty())
        menu.addAction(tr("Copy the values here"), [values] { QApplication::clipboard()->setText(values); });
    menu.addAction(tr("Copy this pane"), &window, [&window] { window.figures().copy(FigureScope::ActivePane); });
    menu.addAction(tr("Export this pane as a figure…"), &window,
                   [&window] { window.figures().show_dialog(FigureScope::ActivePane); });
    menu.addAction(tr("Export this layer's data…"), commands.export_layer, &QAction::trigger);
}

}  // namespace

void add_pane_menus(MainWindow& window, const Commands& commands) {
    for (int index = 0; index < max_panes; ++index) {
        QObject::connect(&window.panes().pane(index), &Pane::menu_requested, &window,
                         [&window, commands](QPoint global) {
                             auto* menu = new QMenu(&window);
                             menu->setObjectName("pane_menu");
                             menu->setAttribute(Qt::WA_DeleteOnClose);
                             fill_pane_menu(*menu, window, commands);
                             menu->popup(global);
                         });
    }
}

}  // namespace depthlens::ui
