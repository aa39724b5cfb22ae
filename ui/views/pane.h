#pragma once

#include "ui/document/document.h"
#include "ui/views/image_view.h"

class QComboBox;
class QToolButton;

namespace depthlens::ui {

class LegendBar;

/// One of the linked panes: a choice of layer, its picture, and its legend.
class Pane : public QWidget {
    Q_OBJECT

public:
    Pane(int index, Document& document, ViewState& view);

    ImageView& image() const { return *image_; }
    LegendBar& legend() const { return *legend_; }

protected:
    void showEvent(QShowEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    const PaneState& state() const { return view_.panes->at(index_); }
    void list_layers();
    void refresh();
    void display(const Shown& shown);
    void pick(cv::Point2f place);

    int index_;
    Document& document_;
    ViewState& view_;
    QComboBox* layers_;
    QToolButton* overlays_;
    ImageView* image_;
    LegendBar* legend_;
    JobSlot colouring_;
};

}  // namespace depthlens::ui
