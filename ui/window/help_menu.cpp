#include <QApplication>
#include <QMenuBar>
#include <QMessageBox>

#include "ui/dialogs/command_search.h"
#include "ui/help/manual_window.h"
#include "ui/window/main_window.h"
#include "ui/window/menus.h"

namespace depthlens::ui {

void add_help_menu(MainWindow& window, Commands& commands) {
    QMenu* help = window.menuBar()->addMenu(tr("&Help"));
    commands.search = help->addAction(tr("&Search the commands…"), QKeySequence("Ctrl+K"), &window,
                                      [&window] { (new CommandSearch(*window.menuBar(), &window))->open(); });
    help->addSeparator();
    const auto add_page = [&](const QString& text, const QString& page, const QKeySequence& shortcut = {}) {
        help->addAction(text, shortcut, &window, [&window, page] { ManualWindow::show_page(window, page); });
    };
    add_page(tr("&Manual"), "window.md", QKeySequence::HelpContents);
    add_page(tr("&Keyboard shortcuts"), "window.md#shortcuts");
    add_page(tr("&Licences and credit"), "notice.md");
    help->addSeparator();
    help->addAction(tr("&About DepthLens"), &window, [&window] {
        QMessageBox::about(&window, tr("About DepthLens"),
                           tr("DepthLens %1\n\nShows where a depth map is wrong, without a ground truth.\n\n"
                              "Its source is under the MIT licence. This program links Qt Charts, and so is "
                              "passed on under the GPL, version 3, without any warranty.")
                               .arg(QApplication::applicationVersion()));
    });
}

}  // namespace depthlens::ui
