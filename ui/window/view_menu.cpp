#include <QMenuBar>

#include <functional>

#include "ui/cloud/cloud_view.h"
#include "ui/panels/edges_panel.h"
#include "ui/panels/timeline.h"
#include "ui/panels/worst_list.h"
#include "ui/views/pane_grid.h"
#include "ui/widgets/appearance.h"
#include "ui/widgets/icons.h"
#include "ui/window/keyboard_guide.h"
#include "ui/window/main_window.h"
#include "ui/window/menus.h"

namespace depthlens::ui {
namespace {

void add_layout_actions(MainWindow& window, QMenu& menu, Commands& commands) {
    const std::tuple<int, QString, Glyph> layouts[] = {{1, tr("&One pane"), Glyph::OnePane},
                                                       {2, tr("&Two panes"), Glyph::TwoPanes},
                                                       {4, tr("&Four panes"), Glyph::FourPanes}};
    for (const auto& [count, text, glyph] : layouts) {
        QAction* action =
            add_choice(menu, text, window.view().pane_count, count, QKeySequence(QString("Ctrl+%1").arg(count)));
        action->setIcon(icon(glyph));
        QObject::connect(action, &QAction::triggered, &window,
                         [&window] { window.view().compare_mode.set(CompareMode::SideBySide); });
        commands.layouts << action;
    }
    menu.addSeparator();
    const std::tuple<CompareMode, QString, QString, QString, Glyph> modes[] = {
        {CompareMode::SideBySide, tr("&Side by side"), "Q", tr("Each layer in a pane of its own"), Glyph::TwoPanes},
        {CompareMode::Wipe, tr("&Wipe"), "W", tr("Slide a divider between the first two panes' layers"), Glyph::Wipe},
        {CompareMode::Flip, tr("F&lip"), "E", tr("Blink between the first two panes' layers"), Glyph::Flip},
        {CompareMode::Difference, tr("&Difference"), "X", tr("The second pane's layer minus the first's"),
         Glyph::Difference},
        {CompareMode::Clouds, tr("Both in one cloud"), "Shift+X", tr("Before and after in 3D, in two colours"),
         Glyph::Clouds}};
    for (const auto& [mode, text, shortcut, help, glyph] : modes) {
        QAction* action = add_choice(menu, text, window.view().compare_mode, mode, QKeySequence(shortcut));
        action->setToolTip(help);
        action->setIcon(icon(glyph));
        commands.comparisons << action;
    }
    menu.addSeparator();
    commands.left_side =
        add_switch(menu, tr("Layers and input panel"), window.view().shows_left_side, QKeySequence("F7"));
    commands.right_side =
        add_switch(menu, tr("Verdict and methods panel"), window.view().shows_right_side, QKeySequence("F8"));
    // A lesson lays the sides out itself.
    window.view().teaching.watch(&menu, [sides = QList{commands.left_side, commands.right_side}, &window] {
        for (QAction* side : sides) side->setEnabled(!*window.view().teaching);
    });
}

/// Adds a ticked entry that `is_on` reads from the active pane, and that `change` writes to it.
QAction* add_pane_setting(QMenu& menu, ViewState& view, const QString& text, const QKeySequence& shortcut,
                          const std::function<bool(const PaneState&)>& is_on,
                          const std::function<void(PaneState&)>& change) {
    QAction* action = menu.addAction(text, shortcut);
    action->setCheckable(true);
    const auto show = [action, &view, is_on] { action->setChecked(is_on(view.panes->at(*view.active_pane))); };
    QObject::connect(action, &QAction::triggered, action, [&view, change, show] {
        view.panes.edit([&](auto& panes) { change(panes.at(*view.active_pane)); });
        show();
    });
    view.active_pane.watch(action, show);
    view.panes.follow(action, show);
    return action;
}

QMenu* add_looks(QMenu& menu, ViewState& view) {
    QMenu* looks = menu.addMenu(tr("Draw depth as"));
    const std::pair<DepthLook, QString> choices[] = {{DepthLook::Colours, tr("Colours")},
                                                     {DepthLook::Relief, tr("Shaded relief")},
                                                     {DepthLook::Normals, tr("Surface normals")},
                                                     {DepthLook::Blend, tr("Blend over the colour")}};
    for (const auto& [value, name] : choices) {
        add_pane_setting(
            *looks, view, name, {}, [look = value](const PaneState& pane) { return pane.look == look; },
            [look = value](PaneState& pane) { pane.look = look; });
    }
    return looks;
}

void add_zoom_actions(MainWindow& window, QMenu& menu, Commands& commands) {
    const auto zoom_by = [&window](double factor) {
        const Pane& pane = window.panes().active_pane();
        pane.cloud().isVisible() ? pane.cloud().zoom_by(std::clamp(factor, 0.8, 1.25))
                                 : pane.image().zoom_by(factor, QRectF(pane.image().rect()).center());
    };
    menu.addAction(tr("Zoom &in"), &window, [=] { zoom_by(1.5); })
        ->setShortcuts({QKeySequence("+"), QKeySequence("="), QKeySequence::ZoomIn});
    menu.addAction(tr("Zoom o&ut"), &window, [=] { zoom_by(1 / 1.5); })
        ->setShortcuts({QKeySequence("-"), QKeySequence::ZoomOut});
    commands.fit = menu.addAction(tr("Fit the picture"), QKeySequence("F"), &window, [&window] {
        window.view().framing.set({});
        window.view().orbit.set(default_orbit);
    });
    commands.actual_size = menu.addAction(tr("Actual size"), QKeySequence("A"), &window, [=, &window] {
        zoom_by(1 / window.panes().active_pane().image().viewport().zoom);
    });
    menu.addAction(tr("&Next worst pair"), QKeySequence("N"), &window,
                   [&window] { window.edges_panel().worst().step(1); });
    menu.addAction(tr("&Previous worst pair"), QKeySequence("Shift+N"), &window,
                   [&window] { window.edges_panel().worst().step(-1); });
}

void add_colour_actions(MainWindow& window, QMenu& menu, Commands& commands) {
    ViewState& view = window.view();
    commands.overlays = add_pane_setting(menu, view, tr("Overlays in this pane"), QKeySequence("O"),
                                         &PaneState::overlays, [](PaneState& pane) { pane.overlays ^= true; });
    commands.three_d = add_pane_setting(menu, view, tr("This pane in 3D"), QKeySequence("3"), &PaneState::three_d,
                                        [](PaneState& pane) { pane.three_d ^= true; });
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

    commands.looks = add_looks(menu, view);
    commands.depth_colours = menu.addMenu(tr("Depth &colours"));
    const std::pair<ColourMap, QString> maps[] = {{ColourMap::Magma, tr("Magma")},
                                                  {ColourMap::Viridis, tr("Viridis")},
                                                  {ColourMap::Turbo, tr("Turbo")},
                                                  {ColourMap::Grey, tr("Grey")}};
    for (const auto& [map, name] : maps) add_choice(*commands.depth_colours, name, view.depth_colours, map);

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

void add_view_menu(MainWindow& window, Commands& commands) {
    QMenu* menu = window.menuBar()->addMenu(tr("&View"));
    add_layout_actions(window, *menu, commands);
    menu->addSeparator();

    add_zoom_actions(window, *menu, commands);
    menu->addSeparator();
    menu->addAction(tr("Go to the picture, the sliders or the layers"), QKeySequence("F6"), &window,
                    [&window] { KeyboardGuide::go_to_next_part(window); });
    menu->addMenu(tr("Fra&mes"))->addActions(window.timeline().actions());
    add_colour_actions(window, *menu, commands);
}

}  // namespace depthlens::ui
