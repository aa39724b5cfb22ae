#include "ui/window/presentation.h"

#include <QApplication>
#include <QMenuBar>
#include <QScreen>
#include <QShortcut>
#include <QStatusBar>
#include <QToolBar>

#include "ui/panels/edges_panel.h"
#include "ui/panels/worst_list.h"
#include "ui/window/lesson_card.h"
#include "ui/window/main_window.h"
#include "ui/window/tutor.h"

namespace depthlens::ui {
namespace {

void go_on(MainWindow& window, int direction) {
    Document& document = window.document();
    if (window.tutor().lesson()) {
        window.tutor().go_to(window.tutor().step_number() + direction);
    } else if (document.frame_count() > 1) {
        document.go_to(document.wanted_frame() + direction);
    } else {
        window.edges_panel().worst().step(direction);
    }
}

void dress(MainWindow& window, bool presenting) {
    constexpr int lines_on_the_screen = 38;
    QFont font = QApplication::font();
    font.setPointSizeF(
        QFontInfo(font).pointSizeF() *
        std::max(1.3, 1.0 * window.screen()->size().height() / lines_on_the_screen / QFontInfo(font).pixelSize()));
    window.centralWidget()->setFont(presenting ? font : QFont());
    // A hidden menu bar would take its shortcuts with it.
    window.menuBar()->setMaximumHeight(presenting ? 0 : QWIDGETSIZE_MAX);
    window.findChild<QToolBar*>()->setVisible(!presenting);
    window.statusBar()->setVisible(!presenting);
    window.setWindowState(window.windowState().setFlag(Qt::WindowFullScreen, presenting));
}

}  // namespace

void add_presentation_mode(MainWindow& window, LessonCard& card) {
    const auto add_keys = [&window](const QList<QKeySequence>& keys, const std::function<void()>& act) {
        auto* shortcut = new QShortcut(&window);
        shortcut->setKeys(keys);
        QObject::connect(shortcut, &QShortcut::activated, &window, act);
        window.view().presenting.follow(shortcut,
                                        [shortcut, &window] { shortcut->setEnabled(*window.view().presenting); });
    };
    add_keys({Qt::Key_Right, Qt::Key_PageDown}, [&window] { go_on(window, 1); });
    add_keys({Qt::Key_Left, Qt::Key_PageUp}, [&window] { go_on(window, -1); });
    add_keys({Qt::Key_Up}, [&card] { card.nudge(1); });
    add_keys({Qt::Key_Down}, [&card] { card.nudge(-1); });
    add_keys({Qt::Key_Escape}, [&window] { window.view().presenting.set(false); });
    window.view().presenting.watch(&window, [&window] { dress(window, *window.view().presenting); });
}

}  // namespace depthlens::ui
