#include <QMenuBar>

#include "ui/panels/brush_bar.h"
#include "ui/window/main_window.h"
#include "ui/window/menus.h"
#include "ui/window/tutor.h"

namespace depthlens::ui {

void add_learn_menu(MainWindow& window, Commands& commands) {
    QMenu* menu = window.menuBar()->addMenu(tr("&Learn"));
    Tutor& tutor = window.tutor();
    ViewState& view = window.view();
    for (const Lesson& lesson : lessons())
        menu->addAction(QString("&%1  %2").arg(&lesson - lessons().data() + 1).arg(lesson.title), &window,
                        [&tutor, &lesson] { tutor.start(lesson); });
    menu->addSeparator();
    const QList<QAction*> in_a_lesson{menu->addAction(tr("&Next step"), QKeySequence("Alt+Right"), &window,
                                                      [&tutor] { tutor.go_to(tutor.step_number() + 1); }),
                                      menu->addAction(tr("Step &back"), QKeySequence("Alt+Left"), &window,
                                                      [&tutor] { tutor.go_to(tutor.step_number() - 1); }),
                                      menu->addAction(tr("&End the lesson"), &tutor, &Tutor::end)};
    view.teaching.follow(menu, [in_a_lesson, &view] {
        for (QAction* action : in_a_lesson) action->setEnabled(*view.teaching);
    });
    menu->addSeparator();

    QAction* brush = menu->addAction(tr("Paint on the &depth"), QKeySequence("Shift+B"), &window, [&window](bool on) {
        on ? start_painting(window.document(), window.view()) : window.view().brush.set(std::nullopt);
    });
    brush->setCheckable(true);
    view.brush.watch(brush, [brush, &view] { brush->setChecked(view.brush->has_value()); });
    add_switch(*menu, tr("&Presentation mode"), view.presenting, QKeySequence("F5"));
    commands.brush = brush;
    commands.learn = menu;
}

}  // namespace depthlens::ui
