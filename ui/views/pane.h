#pragma once

#include "core/pipeline/pane_content.h"
#include "ui/document/document.h"
#include "ui/views/composer.h"
#include "ui/views/image_view.h"

class QComboBox;
class QStackedWidget;
class QToolButton;

namespace depthlens::ui {

class CloudView;
class LayerChoice;
class LegendBar;

/// One of the linked panes: a choice of layer, its picture or cloud, and its legend.
/// In the wipe, flip and difference modes, the first pane also shows the second pane's layer.
class Pane : public QWidget {
    Q_OBJECT

public:
    Pane(int index, Document& document, ViewState& view);

    ImageView& image() const { return *image_; }
    CloudView& cloud() const { return *cloud_; }
    LegendBar& legend() const { return *legend_; }

    /// The picture or the cloud, with the legend under it.
    QImage picture() const;
    /// What the mouse can do here.
    QString hint() const;

signals:
    void menu_requested(QPoint global);
    void hint_changed();

protected:
    void showEvent(QShowEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void enterEvent(QEnterEvent* event) override;
    void leaveEvent(QEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;

private:
    const PaneState& state() const { return view_.panes->at(index_); }
    QLayout* make_header();
    void refresh_header();
    void refresh();

    void ask_for_menu(QPoint global);
    void display(const PaneContent& content, std::optional<Composition> ready = {});
    void pick(cv::Point2f place);

    int index_;
    Document& document_;
    ViewState& view_;
    LayerChoice* layers_;
    LayerChoice* other_layers_;
    QComboBox* looks_;
    QComboBox* cloud_colours_;
    QToolButton* overlays_;
    QToolButton* three_d_;
    QWidget* body_;
    QStackedWidget* stack_;
    ImageView* image_;
    CloudView* cloud_;
    LegendBar* legend_;
    PaneContent content_;
    bool is_behind_ = false;  ///< a newer snapshot waits for the worker
    JobSlot colouring_;
};

}  // namespace depthlens::ui
