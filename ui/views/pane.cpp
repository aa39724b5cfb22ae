#include "ui/views/pane.h"

#include <QApplication>
#include <QHBoxLayout>
#include <QPainter>
#include <QStackedWidget>
#include <QToolButton>

#include "ui/cloud/cloud_view.h"
#include "ui/views/legend_bar.h"
#include "ui/widgets/layer_choice.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {

Pane::Pane(int index, Document& document, ViewState& view)
    : index_(index),
      document_(document),
      view_(view),
      layers_(new LayerChoice(tr("The layer that this pane shows."))),
      other_layers_(
          new LayerChoice(tr("The layer that it is compared with. A difference is this one minus the first."))),
      cloud_colours_(new QComboBox),
      overlays_(flat_button(tr("Overlays"),
                            tr("Draw the overlays in this pane, or draw a map as heat over its picture (O)."))),
      three_d_(flat_button("3D", tr("Show this layer in 3D (3). Drag to orbit, Shift-drag to pan, scroll to zoom, "
                                    "click for a point's coordinates."))),
      body_(new QWidget),
      stack_(new QStackedWidget),
      image_(new ImageView(view)),
      cloud_(new CloudView(view)),
      legend_(new LegendBar) {
    stack_->addWidget(image_);
    stack_->addWidget(cloud_);
    QVBoxLayout* body = column_layout(body_, 0, 0);
    body->addWidget(stack_, 1);
    body->addWidget(legend_);
    QVBoxLayout* layout = column_layout(this, 0, 0);
    layout->setSizeConstraint(QLayout::SetNoConstraint);
    layout->addLayout(make_header());
    layout->addWidget(body_, 1);

    connect(image_, &ImageView::clicked, this, &Pane::pick);
    connect(qApp, &QApplication::focusChanged, this, [this](QWidget*, QWidget* now) {
        if (isAncestorOf(now)) view_.active_pane.set(index_);
    });
    connect(&colouring_, &JobSlot::failed, &document_, &Document::failed);
    connect(&document_, &Document::snapshot_changed, this, &Pane::refresh);
    watch_all(
        this, [this] { refresh(); }, view_.panes, view_.inspected, view_.depth_colours, view_.overlays,
        view_.compare_mode);
    view_.active_pane.watch(this, [this] { update(); });
}

QLayout* Pane::make_header() {
    const auto edit = [this](auto change) { view_.panes.edit([&](auto& panes) { change(panes.at(index_)); }); };
    cloud_colours_->addItems({tr("Texture"), tr("Depth"), tr("Error"), tr("Bad pixels")});
    cloud_colours_->setToolTip(tr("What colours the points."));
    overlays_->setCheckable(true);
    three_d_->setCheckable(true);
    connect(layers_, &LayerChoice::chosen, this, [this](const LayerId& id) { view_.show_layer(index_, id); });
    connect(other_layers_, &LayerChoice::chosen, this, [this](const LayerId& id) { view_.show_layer(1, id); });
    connect(overlays_, &QToolButton::clicked, this,
            [=](bool on) { edit([on](PaneState& pane) { pane.overlays = on; }); });
    connect(three_d_, &QToolButton::clicked, this,
            [=](bool on) { edit([on](PaneState& pane) { pane.three_d = on; }); });
    connect(cloud_colours_, &QComboBox::activated, this, [=](int index) {
        edit([index](PaneState& pane) { pane.cloud_colour = static_cast<CloudColour>(index); });
    });

    auto* header = new QHBoxLayout;
    header->setContentsMargins(4, 5, 4, 3);
    header->setSpacing(4);
    header->addWidget(layers_, 20);
    header->addWidget(other_layers_, 20);
    header->addStretch(1);
    header->addWidget(cloud_colours_);
    header->addWidget(overlays_);
    header->addWidget(three_d_);
    return header;
}

QImage Pane::picture() const {
    return body_->grab().toImage();
}

void Pane::showEvent(QShowEvent*) {
    refresh();
}

void Pane::paintEvent(QPaintEvent*) {
    if (*view_.active_pane == index_ && view_.visible_panes() > 1)
        QPainter(this).fillRect(0, 0, width(), 2, palette().highlight());
}

void Pane::refresh_header() {
    const CompareMode mode = *view_.compare_mode;
    const bool three_d = state().three_d && mode == CompareMode::SideBySide;
    layers_->list(document_.snapshot().get(), state().layer);
    other_layers_->list(document_.snapshot().get(), view_.panes->at(1).layer);
    other_layers_->setVisible(mode != CompareMode::SideBySide);
    three_d_->setVisible(mode == CompareMode::SideBySide);
    three_d_->setChecked(three_d);
    overlays_->setVisible(!three_d && mode != CompareMode::Difference);
    overlays_->setChecked(state().overlays);
    const Layer* layer = document_.layer(state().layer);
    cloud_colours_->setVisible(three_d && layer && layer->content.depth);
    cloud_colours_->setCurrentIndex(static_cast<int>(state().cloud_colour));
}

void Pane::refresh() {
    if (!isVisible()) {
        colouring_.cancel();
        display({});
        return;
    }
    refresh_header();
    const PaneRequest request{
        document_.snapshot(), state(),         view_.panes->at(1).layer,   *view_.compare_mode, *view_.inspected,
        *view_.depth_colours, *view_.overlays, document_.sequence_sample()};
    colouring_.start([this, request, previous = content_](const JobSlot::Job& job) {
        job.deliver([this, content = prepare_pane(request, previous)] { display(content); });
    });
}

void Pane::display(const PaneContent& content) {
    content_ = content;
    const bool three_d = content.cloud.depth != nullptr;
    legend_->set_legend(content.legend, content.scale);
    image_->set_placeholder(content.placeholder);
    image_->show_layers(three_d ? Shown{} : content.first, content.second);
    const bool had_focus = stack_->currentWidget()->hasFocus();
    const int active = *view_.active_pane;  // handing the focus on is no choice of a pane
    stack_->setCurrentIndex(three_d ? 1 : 0);
    if (had_focus) stack_->currentWidget()->setFocus();
    view_.active_pane.set(active);
    cloud_->show_subject(content.cloud);
}

void Pane::pick(cv::Point2f place) {
    view_.picked_pixel.set(cv::Point(place));
    const AssessmentPtr assessment = image_->shown().assessment;
    for (const Layer& layer : document_.layers()) {
        if (assessment && layer.assessment == assessment) view_.inspected.set(layer.id);
    }
    const auto found = assessment ? assessment->pairs() : nullptr;
    constexpr double reach = 8;  // screen points
    const int pair = found ? found->pair_near(place, static_cast<float>(reach / image_->viewport().zoom + 0.5)) : -1;
    view_.picked_place.set(pair < 0 ? std::nullopt : std::optional(found->middle_of(pair)));
}

}  // namespace depthlens::ui
