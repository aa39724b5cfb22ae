#include <QMenu>
#include <QToolBar>
#include <QToolButton>

#include "ui/widgets/icons.h"
#include "ui/window/main_window.h"
#include "ui/window/menus.h"

namespace depthlens::ui {
namespace {

QToolButton& add_tool(QToolBar& bar, QAction* action, std::optional<Glyph> glyph = {}) {
    if (glyph) action->setIcon(icon(*glyph));
    if (!action->shortcut().isEmpty())
        action->setToolTip(
            QString("%1 (%2)").arg(action->toolTip(), action->shortcut().toString(QKeySequence::NativeText)));
    bar.addAction(action);
    return *qobject_cast<QToolButton*>(bar.widgetForAction(action));
}

/// With its name beside its icon, and an arrow that offers `more`.
QToolButton& add_named(QToolBar& bar, QAction* action, Glyph glyph, const QString& name,
                       const QList<QAction*>& more = {}) {
    action->setIconText(name);

    QToolButton& button = add_tool(bar, action, glyph);
    button.setObjectName(name.toLower() + "_tool");
    button.setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    if (more.isEmpty()) return button;
    auto* menu = new QMenu(&button);
    menu->addActions(more);
    button.setMenu(menu);
    button.setPopupMode(QToolButton::MenuButtonPopup);
    return button;
}

/// Goes between side by side and the way of comparing that was used last.
QAction* compare_action(ViewState& view, QObject& owner) {
    auto* action = new QAction(tr("Compare"), &owner);
    action->setToolTip(tr("Lay the first two panes' layers over each other, or put them side by side again"));
    action->setCheckable(true);
    auto last = std::make_shared<CompareMode>(CompareMode::Wipe);
    QObject::connect(action, &QAction::triggered, action,
                     [&view, last](bool on) { view.compare_mode.set(on ? *last : CompareMode::SideBySide); });
    view.compare_mode.follow(action, [action, &view, last] {
        action->setChecked(*view.compare_mode != CompareMode::SideBySide);
        if (action->isChecked()) *last = *view.compare_mode;
    });
    return action;
}

}  // namespace

void add_tool_bar(MainWindow& window, const Commands& commands) {
    QToolBar& bar = *window.addToolBar(tr("Tools"));
    bar.setMovable(false);
    // The style's own pressed look is lost in a dark palette, and it sets a menu's arrow nearer to the next button.
    bar.setStyleSheet(
        "QToolButton { border: none; border-radius: 4px; padding: 3px; margin: 0 1px; }"
        "QToolButton:hover { background: rgba(128, 128, 128, 55); }"
        "QToolButton:checked, QToolButton:pressed { background: rgba(46, 116, 214, 85); }"
        "QToolButton[popupMode=MenuButtonPopup] { padding-right: 12px; margin-right: 8px; }"
        "QToolButton::menu-button { border: none; width: 22px; }"
        "QToolButton::menu-indicator { width: 0; }");
    bar.setIconSize({18, 18});
    bar.toggleViewAction()->setVisible(false);

    // The work's four steps come first, and alone have colour.
    add_named(bar, commands.open, Glyph::Open, tr("Open"),
              {commands.open, commands.open_folder, commands.recent->menuAction(), commands.demos->menuAction()});
    add_named(bar, commands.verdict, Glyph::Verdict, tr("Verdict"));
    add_named(bar, commands.mend_all, Glyph::Mend, tr("Mend"),
              {commands.mend_all, commands.correct, commands.register_depth, commands.brush});
    add_named(bar, compare_action(window.view(), bar), Glyph::Compare, tr("Compare"), commands.comparisons);
    bar.addSeparator();
    for (QAction* layout : commands.layouts) add_tool(bar, layout);
    bar.addSeparator();
    add_tool(bar, commands.fit, Glyph::Fit);
    add_tool(bar, commands.actual_size, Glyph::ActualSize);
    bar.addSeparator();
    add_tool(bar, commands.draw_line, Glyph::Line);
    add_tool(bar, commands.draw_rectangle, Glyph::Rectangle);
    add_tool(bar, commands.flat_target, Glyph::Target);
    bar.addSeparator();
    const Glyph drawers[] = {Glyph::Scores, Glyph::Profile, Glyph::Histogram, Glyph::Tune};
    for (int i = 0; i < std::ssize(drawers); ++i) add_tool(bar, commands.drawers.at(i), drawers[i]);

    auto* gap = new QWidget;
    gap->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    bar.addWidget(gap);
    add_named(bar, commands.figure, Glyph::Figure, tr("Figure"));
    // The menu bar would show an icon in place of the menu's name, so the button has an action of its own.
    auto* learn = new QAction(&bar);
    learn->setMenu(new QMenu(&bar));
    learn->menu()->addActions(commands.learn->actions());
    learn->setToolTip(tr("Guided lessons, a brush, and the presentation mode"));
    add_named(bar, learn, Glyph::Learn, tr("Learn")).setPopupMode(QToolButton::InstantPopup);

    add_named(bar, commands.search, Glyph::Search, tr("Search"));
    bar.addSeparator();
    add_tool(bar, commands.left_side, Glyph::LeftSide);
    add_tool(bar, commands.right_side, Glyph::RightSide);
}

}  // namespace depthlens::ui
