#include "ui/window/project_keeper.h"

#include <QFileDialog>
#include <QMessageBox>
#include <QPushButton>
#include <QStatusBar>
#include <QUndoStack>

#include "ui/document/recent_inputs.h"
#include "ui/panels/exporter.h"
#include "ui/widgets/conversions.h"
#include "ui/window/main_window.h"

namespace depthlens::ui {

ProjectKeeper::ProjectKeeper(MainWindow& window) : window_(window) {
    connect(&window.document(), &Document::opened, this, [this] {
        if (!aside_) path_.clear();
        show_title();
    });
    connect(&window.document(), &Document::recipe_changed, this,
            [this] { window_.setWindowModified(!path_.empty() && current().recipe != saved_recipe_); });
}

void ProjectKeeper::show_title() {
    // Doubled, the placeholder for "modified" stands for itself in a name.
    const QString name =
        qt(path_.empty() ? window_.document().source()->name() : path_.stem().string()).replace("[*]", "[*][*]");
    window_.setWindowTitle(name + " [*]– DepthLens");
    window_.setWindowModified(false);
}

void ProjectKeeper::open(const Path& path) {
    try {
        open(read_project(path), path);
    } catch (const InputError& error) {
        emit window_.document().failed(error.what());
    }
}

void ProjectKeeper::open(Project project, const Path& path) {
    if (!may_close() || !locate_missing(project.input)) return;
    show(project, path, [this, path, recipe = project.recipe] {
        window_.document().set_history_aside(false);
        window_.document().history().clear();
        saved_recipe_ = recipe;
        remember_project(path);
        emit project_opened();
    });
}

void ProjectKeeper::show(const Project& project, const Path& path, const std::function<void()>& then) {
    window_.document().open(project.input, project.frame, [=, this] {
        aside_.reset();
        then();
        path_ = path;
        show_title();
        window_.document().set_recipe(project.recipe);
        window_.view().restore(project.layout);
    });
}

void ProjectKeeper::set_aside() {
    aside_ = current();
    window_.document().set_history_aside(true);
}

void ProjectKeeper::replace_aside_input(const InputSpec& input) {
    if (!aside_ || input.paths() == aside_->input.paths()) return;
    aside_ = {input, 0, aside_->recipe};
    path_.clear();
}

void ProjectKeeper::take_back() {
    if (!aside_) return;
    const Project project = *std::exchange(aside_, std::nullopt);
    // The settings come back even if the files have gone meanwhile.
    window_.document().set_history_aside(false);
    window_.document().set_recipe(project.recipe);
    if (!project.input.empty()) show(project, path_, [] {});
}

bool ProjectKeeper::locate_missing(InputSpec& input) {
    for (Path lost = first_missing(input); !lost.empty() && window_.asks_questions(); lost = first_missing(input)) {
        QMessageBox question(QMessageBox::Question, tr("An input has moved"),
                             tr("%1 is no longer there.").arg(qt(lost.string())), QMessageBox::Cancel, &window_);
        question.setTextFormat(Qt::PlainText);
        question.setDefaultButton(question.addButton(tr("Locate…"), QMessageBox::AcceptRole));
        if (question.exec() == QMessageBox::Cancel) return false;
        const QString title = tr("Where is %1?").arg(qt(lost.filename().string()));
        const QString found = lost.has_extension() ? QFileDialog::getOpenFileName(&window_, title)
                                                   : QFileDialog::getExistingDirectory(&window_, title);
        if (found.isEmpty()) return false;
        input = relocated(input, lost, path_of(found));
    }
    return true;
}

Project ProjectKeeper::current() const {
    const Document& document = window_.document();
    return aside_.value_or(
        Project{document.spec(), document.wanted_frame(), document.recipe(), window_.view().layout()});
}

bool ProjectKeeper::save() {
    return path_.empty() ? save_as() : write(path_);
}

bool ProjectKeeper::save_as() {
    if (!window_.document().source()) return false;
    const std::optional<Path> path =
        window_.exporter().ask(tr("Save the project"), path_.empty() ? "project" : qt(path_.stem().string()),
                               tr("DepthLens project (*%1)").arg(qt(project_extension)));
    return path && write(*path);
}

bool ProjectKeeper::write(const Path& path) {
    try {
        write_project(path, current());
    } catch (const InputError& error) {
        emit window_.document().failed(error.what());
        return false;
    }
    path_ = path;
    saved_recipe_ = current().recipe;
    remember_project(path);
    show_title();
    window_.announce_saved(path);
    return true;
}

bool ProjectKeeper::may_close() {
    const Recipe recipe = current().recipe;
    const bool worth_keeping = !path_.empty() || std::ranges::any_of(recipe.steps, [](const Step& step) {
        return step.pinned() || std::ranges::any_of(step.options.infos(), [&](const OptionInfo& info) {
                   return info.type == OptionType::List && !step.options.list(info.key).empty();
               });
    });
    if (!worth_keeping || recipe == saved_recipe_ || !window_.asks_questions()) return true;
    const auto answer =
        QMessageBox::question(&window_, "DepthLens", tr("Save the results and settings as a project first?"),
                              QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel);
    return answer == QMessageBox::Discard || (answer == QMessageBox::Save && save());
}

}  // namespace depthlens::ui
