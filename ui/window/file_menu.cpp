#include <QFileDialog>
#include <QMenuBar>

#include "core/scenes/demos.h"
#include "ui/document/recent_inputs.h"
#include "ui/widgets/conversions.h"
#include "ui/window/main_window.h"
#include "ui/window/menus.h"
#include "ui/window/project_keeper.h"

namespace depthlens::ui {
namespace {

QString last_folder() {
    const std::vector<InputSpec> recent = recent_inputs();
    return recent.empty() ? QString() : qt(recent.front().main_path().parent_path().string());
}

void open_files(MainWindow& window) {
    std::vector<Path> paths;
    for (const QString& name : QFileDialog::getOpenFileNames(
             &window, tr("Open a colour image and its depth, a recording, or a project"), last_folder())) {
        paths.push_back(path_of(name));
    }
    window.open_paths(paths);
}

void open_as(MainWindow& window, Path InputSpec::*role, const QString& title) {
    const QString name = QFileDialog::getOpenFileName(&window, title, last_folder());
    if (name.isEmpty()) return;
    InputSpec spec = role == &InputSpec::recording ? InputSpec() : window.document().spec();
    spec.demo.clear();
    spec.recording.clear();
    spec.reasons.clear();
    spec.replace(role, path_of(name));
    window.document().open(spec);
}

void list_recent(MainWindow& window, QMenu& menu) {
    menu.clear();
    for (const QString& project : recent_projects()) {
        menu.addAction(menu_text(qt(path_of(project).filename().string())), &window,
                       [&window, project] { window.projects().open(path_of(project)); });
    }
    if (!menu.isEmpty()) menu.addSeparator();
    for (const InputSpec& spec : recent_inputs()) {
        const Path& path = spec.main_path();
        const Path tail = path.parent_path().parent_path().filename() / path.parent_path().filename() / path.filename();
        menu.addAction(menu_text(qt(tail.string())), &window, [&window, spec] { window.document().open(spec); });
    }
    const bool any = !menu.isEmpty();
    menu.addSeparator();
    menu.addAction(tr("Clear the list"), &window, forget_inputs)->setEnabled(any);
}

}  // namespace

void add_file_menu(MainWindow& window, Commands& commands) {
    QMenu* menu = window.menuBar()->addMenu(tr("&File"));
    QAction* open = menu->addAction(tr("&Open…"), QKeySequence::Open, &window, [&window] { open_files(window); });
    open->setToolTip(tr("Open a colour image and its depth"));
    commands.open = open;

    QAction* open_folder = menu->addAction(tr("Open &folder…"), QKeySequence("Ctrl+Shift+O"), &window, [&window] {
        const QString folder =
            QFileDialog::getExistingDirectory(&window, tr("Open a folder of frames or of one scene"), last_folder());
        if (!folder.isEmpty()) window.open_paths({path_of(folder)});
    });
    commands.open_folder = open_folder;
    QMenu* roles = menu->addMenu(tr("Open &as"));
    for (const InputRole& role : input_roles()) {
        roles->addAction(qt(role.label) + "…", &window,
                         [&window, &role] { open_as(window, role.path, qt(role.label)); });
    }

    QMenu* recent = menu->addMenu(tr("&Recent"));
    recent->setObjectName("recent");
    commands.recent = recent;
    QObject::connect(recent, &QMenu::aboutToShow, recent, [&window, recent] { list_recent(window, *recent); });

    QMenu* demo_menu = menu->addMenu(tr("&Demos"));
    demo_menu->setToolTipsVisible(true);
    for (const Demo& demo : demos()) {
        demo_menu
            ->addAction(qt(demo.title), &window,
                        [&window, &demo] { window.document().open({.demo = std::string(demo.id)}); })
            ->setToolTip(tooltip_text(qt(demo.description)));
    }
    commands.demos = demo_menu;
    menu->addSeparator();
    menu->addAction(tr("&Input settings…"), QKeySequence("Ctrl+I"), &window,
                    [&window] { window.edit_input(window.document().spec()); });
    menu->addSeparator();
    menu->addAction(tr("&Save project"), QKeySequence::Save, &window, [&window] { window.projects().save(); });
    menu->addAction(tr("Save project as…"), QKeySequence("Ctrl+Shift+S"), &window,
                    [&window] { window.projects().save_as(); });
    add_export_menu(window, *menu, commands);
    menu->addSeparator();
    menu->addAction(tr("&Quit"), QKeySequence("Ctrl+Q"), &window, &QWidget::close);
}

}  // namespace depthlens::ui
