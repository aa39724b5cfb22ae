#include <QMenuBar>
#include <QUndoGroup>
#include <QUndoStack>

#include "core/pipeline/catalogue.h"
#include "ui/dialogs/batch_dialog.h"
#include "ui/dialogs/validation_dialog.h"
#include "ui/panels/method_panel.h"
#include "ui/panels/verdict_card.h"
#include "ui/views/pane_grid.h"
#include "ui/window/figure_export.h"
#include "ui/window/main_window.h"
#include "ui/window/menus.h"

namespace depthlens::ui {
namespace {

cv::Rect pixels_in_view(MainWindow& window) {
    return window.panes().active_pane().image().pixels_in_view();
}

void add_drawer_actions(MainWindow& window, QMenu& menu, Commands& commands) {
    ViewState& view = window.view();
    const std::tuple<DrawerTab, QString, QString, QString> tabs[] = {
        {DrawerTab::Scores, tr("&Scores"), "S", tr("A table of every layer's scores")},
        {DrawerTab::Profile, tr("Pro&file"), "Shift+L", tr("The layers' values along a line")},
        {DrawerTab::Histogram, tr("&Histogram"), "H", tr("How a layer's values are distributed")},
        {DrawerTab::Tune, tr("T&une"), "T", tr("Curves of the scores against each option")},
        {DrawerTab::Rank, tr("Ran&k depth maps"), "Shift+R", {}}};
    for (const auto& [value, text, shortcut, help] : tabs) {
        const DrawerTab tab = value;
        QAction* action = menu.addAction(text, QKeySequence(shortcut), &window, [&view, tab](bool on) {
            view.drawer.set(on ? std::optional(tab) : std::nullopt);
        });
        action->setCheckable(true);
        action->setToolTip(help);
        view.drawer.watch(action, [action, tab, &view] { action->setChecked(*view.drawer == tab); });
        if (!help.isEmpty()) commands.drawers << action;
    }
    const auto add_tool = [&](const QString& text, DragTool tool) {
        QAction* action =
            menu.addAction(text, &window, [&view, tool](bool on) { view.drag_tool.set(on ? tool : DragTool::Pan); });
        action->setCheckable(true);
        view.drag_tool.watch(action, [action, tool, &view] { action->setChecked(*view.drag_tool == tool); });
        return action;
    };
    menu.addSeparator();
    commands.draw_line = add_tool(tr("Draw a line"), DragTool::Line);
    commands.draw_line->setToolTip(tr("Drag a line for its profile (or Shift-drag)"));
    commands.draw_rectangle = add_tool(tr("Draw a rectangle"), DragTool::Rectangle);
    commands.draw_rectangle->setToolTip(tr("Drag a rectangle to score a region (or Ctrl-drag)"));
    menu.addAction(tr("&Line across the view"), QKeySequence("L"), &window, [&window] {
        const cv::Rect area = pixels_in_view(window);
        const int y = area.y + area.height / 2;
        if (!area.empty()) window.view().line.set(Line{{area.x, y}, {area.br().x - 1, y}});
    });
    menu.addAction(tr("Rec&tangle round the view"), QKeySequence("B"), &window,
                   [&window] { window.view().rectangle.set(pixels_in_view(window)); });
}

}  // namespace

void add_edit_menu(MainWindow& window) {
    QMenu* menu = window.menuBar()->addMenu(tr("&Edit"));
    QAction* undo = window.document().histories().createUndoAction(menu, tr("&Undo"));
    QAction* redo = window.document().histories().createRedoAction(menu, tr("&Redo"));
    undo->setShortcut(QKeySequence::Undo);
    redo->setShortcuts({QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")});
    menu->addActions({undo, redo});
    menu->addSeparator();
    menu->addAction(tr("&Copy the panes as a figure"), QKeySequence::Copy, &window,
                    [&window] { window.figures().copy(); });
}

void add_tools_menu(MainWindow& window, Commands& commands) {
    QMenu* menu = window.menuBar()->addMenu(tr("&Tools"));
    Document& document = window.document();
    commands.verdict = menu->addAction(tr("Show the next finding"), QKeySequence("Shift+V"), &window, [&window] {
        window.view().shows_right_side.set(true);
        window.verdict_card().show_next_finding();
    });
    commands.verdict->setToolTip(tr("Go through the verdict's findings, and mark each in the panes"));
    commands.correct = menu->addAction(tr("Co&rrect the depth"), QKeySequence("R"), &window, [&window] {
        window.method_panel(MethodGroup::Refine).run(MethodGroup::Refine);
    });
    commands.correct->setToolTip(tr("Run the method of the Refine tab, and compare before and after"));
    commands.mend_all = menu->addAction(tr("&Mend all findings"), QKeySequence("Shift+M"), &window,
                                        [&window] { window.verdict_card().mend_all(); });
    commands.register_depth =
        menu->addAction(tr("Re&gister the depth to the colour"), QKeySequence("Shift+A"), &window, [&window] {
            window.view().compare_mode.set(CompareMode::Wipe);
            window.method_panel(MethodGroup::Align).run(MethodGroup::Align);
        });
    menu->addAction(tr("&Pin the result"), QKeySequence("P"), &window, [&document, &window] {
        const Step* shown = document.recipe().step(root_of(window.view().active_layer()));
        const MethodGroup group = shown ? shown->method->group : MethodGroup::Refine;
        document.edit(tr("pin a result"), [group](Recipe& recipe) { recipe.pin(group); });
    });
    menu->addAction(tr("Draw the other &detector"), QKeySequence("D"), &window, [&document] {
        document.edit(tr("choose a detector"), [](Recipe& recipe) {
            const auto next = std::ranges::find(detectors(), recipe.detector) + 1;
            recipe.detector = next == detectors().end() ? detectors().front() : *next;
        });
    });
    menu->addAction(tr("Synthesize a &view"), QKeySequence("V"), &window,
                    [&window] { window.method_panel(MethodGroup::Synthesize).run(MethodGroup::Synthesize); });
    menu->addAction(tr("SO, TO, TI and 3V&QM in four panes"), QKeySequence("M"), &window,
                    [&window] { window.method_panel(MethodGroup::Score).run(method_named("vqm")); });
    commands.flat_target = menu->addAction(tr("Flat-target test"), QKeySequence("Shift+F"), &window, [&window] {
        window.view().shows_right_side.set(true);
        window.method_panel(MethodGroup::Target).run(MethodGroup::Target);
    });
    commands.flat_target->setToolTip(
        tr("Flat-target test: drag a rectangle on a wall for its fill rate, distance, tilt and noise"));
    menu->addAction(tr("&Estimate depth from stereo"), QKeySequence("G"), &window,
                    [&window] { window.method_panel(MethodGroup::Stereo).run(MethodGroup::Stereo); });
    menu->addAction(tr("C&ode the depth"), QKeySequence("C"), &window,
                    [&window] { window.method_panel(MethodGroup::Code).run(MethodGroup::Code); });
    menu->addAction(tr("Rate-distort&ion curves"), QKeySequence("Shift+C"), &window,
                    [&window] { window.view().drawer.set(DrawerTab::Rate); });
    menu->addAction(tr("V&alidate metrics, or train DSS…"), &window,
                    [&window] { (new ValidationDialog(window.exporter(), &window))->show(); });
    menu->addAction(tr("Score a &batch…"), &window,
                    [&window] { (new BatchDialog(window.document(), &window))->show(); });
    menu->addSeparator();
    add_drawer_actions(window, *menu, commands);
}

}  // namespace depthlens::ui
