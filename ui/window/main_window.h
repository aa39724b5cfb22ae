#pragma once

#include <QMainWindow>

#include "ui/document/document.h"
#include "ui/document/file_watcher.h"
#include "ui/document/verdicts.h"
#include "ui/document/view_state.h"

class QTabWidget;

namespace depthlens::ui {

class Banner;
class EdgesPanel;
class Exporter;
class FigureExport;
class KeyboardGuide;
class MethodPanel;
class PaneGrid;
class ProjectKeeper;
class Timeline;
class Tutor;
class VerdictCard;
class ViewKeeper;

/// Lays the parts out round one document and one view state.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    MainWindow();
    ~MainWindow() override;

    Document& document() { return document_; }
    ViewState& view() { return view_; }
    const Verdicts& verdicts() const { return verdicts_; }
    VerdictCard& verdict_card() const { return *verdict_card_; }
    PaneGrid& panes() const { return *panes_; }
    Banner& banner() const { return *banner_; }
    EdgesPanel& edges_panel() const { return *edges_; }

    Exporter& exporter() const { return *exporter_; }

    FigureExport& figures() const { return *figures_; }
    ProjectKeeper& projects() const { return *projects_; }
    Tutor& tutor() const { return *tutor_; }
    Timeline& timeline() const { return *timeline_; }

    /// Files, folders or a project.
    void open_paths(const std::vector<Path>& paths, const InputSpec& flags = {});

    /// Shows the input settings, and opens what they end up as.
    void edit_input(const InputSpec& spec);

    /// Without anybody to answer, as for a screenshot, problems are only reported.
    bool asks_questions() const { return asks_questions_; }
    void set_asks_questions(bool asks) { asks_questions_ = asks; }

    MethodPanel& panel_of(MethodGroup group) const;

    /// The same, with its tab brought forward.
    MethodPanel& method_panel(MethodGroup group);
    void show_detector_tab();
    void announce_saved(const Path& path);

protected:
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;
    void closeEvent(QCloseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    QWidget* make_sides(QWidget* centre, QWidget* right_side);
    QWidget* make_left_side();
    QWidget* make_right_side();

    Document document_;
    ViewState view_;
    Verdicts verdicts_{document_, view_};
    VerdictCard* verdict_card_ = nullptr;
    Banner* banner_;
    Banner* doubt_bar_;
    PaneGrid* panes_;
    EdgesPanel* edges_;

    QTabWidget* tabs_;
    std::vector<MethodPanel*> method_panels_;  ///< in the order of their tabs, which follow the detector's
    std::unique_ptr<Exporter> exporter_;
    std::unique_ptr<FigureExport> figures_;
    Timeline* timeline_;
    std::unique_ptr<ProjectKeeper> projects_;
    std::unique_ptr<Tutor> tutor_;
    std::unique_ptr<KeyboardGuide> keyboard_guide_;
    std::unique_ptr<ViewKeeper> view_keeper_;
    FileWatcher watcher_{document_};
    bool asks_questions_ = true;
};

/// Application-wide settings. Call it before the QApplication is made.
void prepare_application();

}  // namespace depthlens::ui
