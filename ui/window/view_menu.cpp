#include <QMenuBar>
#include <QPainter>
#include <QToolBar>

#include "ui/panels/edges_panel.h"
#include "ui/panels/timeline.h"
#include "ui/panels/worst_list.h"
#include "ui/views/pane_grid.h"
#include "ui/widgets/appearance.h"
#include "ui/window/keyboard_guide.h"
#include "ui/window/main_window.h"
#include "ui/window/menus.h"

namespace depthlens::ui {
namespace {

QIcon panes_icon(int count) {
    return drawn_icon([count](QPainter& painter) {
        painter.drawRoundedRect(QRectF(1.5, 2.5, 13, 11), 1, 1);
        if (count > 1) painter.drawLine(QLineF(8, 2.5, 8, 13.5));
        if (count > 2) painter.drawLine(QLineF(1.5, 8, 14.5, 8));
    });
}

void add_layout_actions(MainWindow& window, QMenu& menu, QToolBar& tools) {
    const std::pair<int, QString> layouts[] = {{1, tr("&One pane")}, {2, tr("&Two panes")}, {4, tr("&Four panes")}};
    for (const auto& [count, text] : layouts) {
        QAction* action =
            add_choice(menu, text, window.view().pane_count, count, QKeySequence(QString("Ctrl+%1").arg(count)));
        action->setIcon(panes_icon(count));
        QObject::connect(action, &QAction::triggered, &window,
                         [&window] { window.view().compare_mode.set(CompareMode::SideBySide); });
        tools.addAction(action);
    }
    menu.addSeparator();
    tools.addSeparator();
    const std::tuple<CompareMode, QString, QString, QString> modes[] = {
        {CompareMode::SideBySide, tr("&Side by side"), "Q", tr("Each layer in a pane of its own")},
        {CompareMode::Wipe, tr("&Wipe"), "W", tr("Slide a divider between the first two panes' layers")},
        {CompareMode::Flip, tr("F&lip"), "E", tr("Blink between the first two panes' layers")},
        {CompareMode::Difference, tr("&Difference"), "X", tr("The second pane's layer minus the first's")}};
    for (const auto& [mode, text, shortcut, help] : modes) {
        QAction* action = add_choice(menu, text, window.view().compare_mode, mode, QKeySequence(shortcut));
        action->setToolTip(help);
        tools.addAction(action);
    }
}

void add_zoom_actions(MainWindow& window, QMenu& menu, QToolBar& tools) {
    const auto zoom_by = [&window](double factor) {
        ImageView& image = window.panes().active_pane().image();
        if (!image.isVisible())
            window.view().orbit.edit([factor](Orbit& orbit) { orbit.zoom_by(std::clamp(factor, 0.8, 1.25)); });
        image.zoom_by(factor, QRectF(image.rect()).center());
    };
    menu.addAction(tr("Zoom &in"), &window, [=] { zoom_by(1.5); })
        ->setShortcuts({QKeySequence("+"), QKeySequence("="), QKeySequence::ZoomIn});
    menu.addAction(tr("Zoom o&ut"), &window, [=] { zoom_by(1 / 1.5); })
        ->setShortcuts({QKeySequence("-"), QKeySequence::ZoomOut});
    QAction* fit = menu.addAction(tr("Fit the picture"), QKeySequence("F"), &window, [&window] {
        window.view().framing.set({});
        window.view().orbit.set(default_orbit);
    });
    fit->setIconText(tr("Fit"));
    fit->setToolTip(fit->text());
    QAction* actual = menu.addAction(tr("Actual size"), QKeySequence("A"), &window, [=, &window] {
        zoom_by(1 / window.panes().active_pane().image().viewport().zoom);
    });
    actual->setIconText("1:1");
    actual->setToolTip(actual->text());
    tools.addActions({fit, actual});
    menu.addAction(tr("&Next worst pair"), QKeySequence("N"), &window,
                   [&window] { window.edges_panel().worst().step(1); });
    menu.addAction(tr("&Previous worst pair"), QKeySequence("Shift+N"), &window,
                   [&window] { window.edges_panel().worst().step(-1); });
}

void add_colour_actions(MainWindow& window, QMenu& menu) {
    ViewState& view = window.view();
    menu.addAction(tr("Overlays in this pane"), QKeySequence("O"), &window,
                   [&view] { view.panes.edit([&](auto& panes) { panes.at(*view.active_pane).overlays ^= true; }); });
    menu.addAction(tr("This pane in 3D"), QKeySequence("3"), &window,
                   [&view] { view.panes.edit([&](auto& panes) { panes.at(*view.active_pane).three_d ^= true; }); });
    menu.addAction(tr("All panes in 3D"), QKeySequence("Ctrl+3"), &window, [&view] {
        view.panes.edit([on = !view.panes->front().three_d](auto& panes) {
            for (PaneState& pane : panes) pane.three_d = on;
        });
    });
    QAction* safe = menu.addAction(tr("Colour-&blind-safe overlays"), &window, [&view](bool on) {
        view.overlays.edit([on](OverlayStyle& style) { style.colour_blind_safe = on; });
    });
    safe->setCheckable(true);
    view.overlays.follow(safe, [safe, &view] { safe->setChecked(view.overlays->colour_blind_safe); });

    QMenu* colours = menu.addMenu(tr("Depth &colours"));
    const std::pair<ColourMap, QString> maps[] = {{ColourMap::Magma, tr("Magma")},
                                                  {ColourMap::Viridis, tr("Viridis")},
                                                  {ColourMap::Turbo, tr("Turbo")},
                                                  {ColourMap::Grey, tr("Grey")}};
    for (const auto& [map, name] : maps) add_choice(*colours, name, view.depth_colours, map);

    QMenu* appearance = menu.addMenu(tr("&Appearance"));
    auto* group = new QActionGroup(appearance);
    const std::pair<Appearance, QString> appearances[] = {
        {Appearance::Desktop, tr("As the desktop")}, {Appearance::Light, tr("Light")}, {Appearance::Dark, tr("Dark")}};
    for (const auto& choice : appearances) {
        QAction* action =
            group->addAction(appearance->addAction(choice.second, &window, [choice] { set_appearance(choice.first); }));
        action->setCheckable(true);
        action->setChecked(choice.first == saved_appearance());
    }
}

}  // namespace

void add_view_menu(MainWindow& window, QToolBar& tools) {
    QMenu* menu = window.menuBar()->addMenu(tr("&View"));
    add_layout_actions(window, *menu, tools);
    menu->addSeparator();
    tools.addSeparator();
    add_zoom_actions(window, *menu, tools);
    menu->addSeparator();
    menu->addAction(tr("Go to the picture, the sliders or the layers"), QKeySequence("F6"), &window,
                    [&window] { KeyboardGuide::go_to_next_part(window); });
    menu->addMenu(tr("Fra&mes"))->addActions(window.timeline().actions());
    add_colour_actions(window, *menu);
}

}  // namespace depthlens::ui
