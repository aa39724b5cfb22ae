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

private:
    Project current() const;
    bool write(const Path& path);
    bool locate_missing(InputSpec& input);
    void show_title();

    MainWindow& window_;
    Path path_;
    Recipe saved_recipe_;
};

}  // namespace depthlens::ui
