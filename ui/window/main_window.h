#pragma once

#include <QMainWindow>

#include "ui/document/document.h"
#include "ui/document/view_state.h"

class QTabWidget;

namespace depthlens::ui {

class Banner;
class EdgesPanel;
class Exporter;
class MethodPanel;
class PaneGrid;

/// Lays the parts out round one document and one view state.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    MainWindow();
    ~MainWindow() override;

    Document& document() { return document_; }
    ViewState& view() { return view_; }
    PaneGrid& panes() const { return *panes_; }
    Banner& banner() const { return *banner_; }
    EdgesPanel& edges_panel() const { return *edges_; }

    Exporter& exporter() const { return *exporter_; }

    /// Runs the chosen correction, and shows before and after.
    void correct();

protected:
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    QWidget* make_left_side();
    QWidget* make_right_side();
    void on_opened();
    void drop_absent_layers();

    Document document_;
    ViewState view_;
    Banner* banner_;
    PaneGrid* panes_;
    EdgesPanel* edges_;
    MethodPanel* refine_;
    QTabWidget* tabs_;
    std::unique_ptr<Exporter> exporter_;
    cv::Size framed_size_;
};

/// Application-wide settings. Call it before the QApplication is made.
void prepare_application();

}  // namespace depthlens::ui
