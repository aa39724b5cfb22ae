#pragma once

#include <QObject>

#include "core/pipeline/project.h"

namespace depthlens::ui {

class MainWindow;

/// Opens and saves the window's workspace as a project file.
class ProjectKeeper : public QObject {
    Q_OBJECT

public:
    explicit ProjectKeeper(MainWindow& window);

    void open(const Path& path);

    /// Asks the user to locate any input that has moved.
    void open(Project project, const Path& path);

    /// These return whether it was saved.
    bool save();
    bool save_as();

    /// Offers to save a project's changes, or pinned results that no project holds. False if the user would rather
    /// stay.
    bool may_close();

    /// While a lesson uses the window, the workspace waits here; saving then still saves that.
    void set_aside();
    const Project& aside() const { return *aside_; }
    void replace_aside_input(const InputSpec& input);
    void take_back();

signals:
    void project_opened();

private:
    void show(const Project& project, const Path& path, const std::function<void()>& then);
    Project current() const;
    bool write(const Path& path);
    bool locate_missing(InputSpec& input);
    void show_title();

    MainWindow& window_;
    Path path_;
    Recipe saved_recipe_;
    std::optional<Project> aside_;
};

}  // namespace depthlens::ui
