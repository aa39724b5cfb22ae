#include <QFileDialog>
#include <QMenuBar>
#include <QToolBar>
#include <QToolButton>

#include "core/scenes/demos.h"
#include "ui/document/recent_inputs.h"
#include "ui/widgets/conversions.h"
#include "ui/window/main_window.h"
#include "ui/window/menus.h"

namespace depthlens::ui {
namespace {

QString tr(const char* text) {
    return MainWindow::tr(text);
}

QString picture_filter() {
    return tr("Pictures and depth maps (*.png *.jpg *.jpeg *.pgm *.ppm *.pnm *.tif *.tiff *.pfm);;All files (*)");
}

const Path& main_path(const InputSpec& spec) {
    return spec.depth.empty() ? spec.texture : spec.depth;
}

QString last_folder() {
    const std::vector<InputSpec> recent = recent_inputs();
    return recent.empty() ? QString() : qt(main_path(recent.front()).parent_path().string());
}

void open_files(MainWindow& window) {
    std::vector<Path> paths;
    for (const QString& name : QFileDialog::getOpenFileNames(&window, tr("Open a colour image and its depth"),
                                                             last_folder(), picture_filter())) {
        paths.push_back(path_of(name));
    }
    if (!paths.empty()) window.document().open_paths(paths);
}

void open_as(MainWindow& window, Path InputSpec::*role, const QString& title) {
    const QString name = QFileDialog::getOpenFileName(&window, title, last_folder(), picture_filter());
    if (name.isEmpty()) return;
    InputSpec spec = window.document().spec();
    spec.demo.clear();
    spec.*role = path_of(name);
    window.document().open(spec);
}

void list_recent(MainWindow& window, QMenu& menu) {
    menu.clear();
    for (const InputSpec& spec : recent_inputs()) {
        const Path& path = main_path(spec);
        const Path tail = path.parent_path().parent_path().filename() / path.parent_path().filename() / path.filename();
        menu.addAction(menu_text(qt(tail.string())), &window, [&window, spec] { window.document().open(spec); });
    }
    const bool any = !menu.isEmpty();
    menu.addSeparator();
    menu.addAction(tr("Clear the list"), &window, forget_inputs)->setEnabled(any);
}

}  // namespace

void add_file_menu(MainWindow& window, QToolBar& tools) {
    QMenu* menu = window.menuBar()->addMenu(tr("&File"));
    QAction* open = menu->addAction(tr("&Open…"), QKeySequence::Open, &window, [&window] { open_files(window); });
    open->setToolTip(tr("Open a colour image and its depth"));
    tools.addAction(open);

    QMenu* roles = menu->addMenu(tr("Open &as"));
    const std::pair<QString, Path InputSpec::*> choices[] = {{tr("Texture"), &InputSpec::texture},
                                                             {tr("Depth"), &InputSpec::depth},
                                                             {tr("Ground truth"), &InputSpec::truth},
                                                             {tr("Boundary mask"), &InputSpec::region}};
    for (const auto& choice : choices) {
        roles->addAction(choice.first + "…", &window,
                         [&window, choice] { open_as(window, choice.second, choice.first); });
    }

    QMenu* recent = menu->addMenu(tr("&Recent"));
    recent->setObjectName("recent");
    QObject::connect(recent, &QMenu::aboutToShow, recent, [&window, recent] { list_recent(window, *recent); });

    QMenu* demo_menu = menu->addMenu(tr("&Demos"));
    demo_menu->setToolTipsVisible(true);
    for (const Demo& demo : demos()) {
        demo_menu
            ->addAction(qt(demo.title), &window,
                        [&window, &demo] { window.document().open({.demo = std::string(demo.id)}); })
            ->setToolTip(tooltip_text(qt(demo.description)));
    }
    demo_menu->menuAction()->setToolTip(tr("Open a generated scene"));
    tools.addAction(demo_menu->menuAction());
    qobject_cast<QToolButton*>(tools.widgetForAction(demo_menu->menuAction()))->setPopupMode(QToolButton::InstantPopup);

    menu->addSeparator();
    add_export_menu(window, *menu);
    menu->addSeparator();
    menu->addAction(tr("&Quit"), QKeySequence("Ctrl+Q"), &window, &QWidget::close);
}

}  // namespace depthlens::ui
