#include "ui/views/pane.h"

#include <QApplication>
#include <QContextMenuEvent>
#include <QHBoxLayout>
#include <QPainter>
#include <QStackedWidget>
#include <QToolButton>

#include "ui/cloud/cloud_view.h"
#include "ui/views/legend_bar.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/icons.h"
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
      looks_(choice_box("look",
                        tr("How the depth is drawn. Relief and normals show noise and terraces; a blend shows an "
                           "offset from the colour."),
                        {tr("Colours"), tr("Relief"), tr("Normals"), tr("Blend")})),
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
    connect(cloud_, &CloudView::menu_requested, this, &Pane::ask_for_menu);
    connect(&document_, &Document::opened, this, [this] { cloud_->show_subject({}); });
    connect(qApp, &QApplication::focusChanged, this, [this](QWidget*, QWidget* now) {
        if (isAncestorOf(now)) view_.active_pane.set(index_);
    });
    connect(&colouring_, &JobSlot::failed, &document_, &Document::failed);
    // If each result stopped the drawing of the one before, a dragged slider might show none.
    connect(&document_, &Document::snapshot_changed, this, [this] {
        is_behind_ = colouring_.busy();
        if (!is_behind_) refresh();
    });
    connect(&colouring_, &JobSlot::busy_changed, this, [this](bool busy) {
        if (!busy && is_behind_) refresh();
    });
    watch_all(
        this, [this] { refresh(); }, view_.panes, view_.inspected, view_.depth_colours, view_.overlays,
        view_.compare_mode, view_.finding);
    watch_all(
        this, [this] { emit hint_changed(); }, view_.active_pane, view_.drag_tool, view_.brush);
    view_.active_pane.watch(this, [this] { update(); });
}

QLayout* Pane::make_header() {
    const auto edit = [this](auto change) { view_.panes.edit([&](auto& panes) { change(panes.at(index_)); }); };
    cloud_colours_->addItems({tr("Texture"), tr("Depth"), tr("Error"), tr("Bad pixels")});
    cloud_colours_->setToolTip(tr("What colours the points."));
    overlays_->setIcon(icon(Glyph::Overlays));
    overlays_->setCheckable(true);
    three_d_->setCheckable(true);
    connect(layers_, &LayerChoice::chosen, this, [this](const LayerId& id) { view_.show_layer(index_, id); });
    connect(other_layers_, &LayerChoice::chosen, this, [this](const LayerId& id) { view_.show_layer(1, id); });
    connect(overlays_, &QToolButton::clicked, this,
            [=](bool on) { edit([on](PaneState& pane) { pane.overlays = on; }); });
    connect(three_d_, &QToolButton::clicked, this,
            [=](bool on) { edit([on](PaneState& pane) { pane.three_d = on; }); });
    connect(looks_, &QComboBox::activated, this,
            [=](int index) { edit([index](PaneState& pane) { pane.look = static_cast<DepthLook>(index); }); });
    connect(cloud_colours_, &QComboBox::activated, this, [=](int index) {
        edit([index](PaneState& pane) { pane.cloud_colour = static_cast<CloudColour>(index); });
    });

    auto* header = new QHBoxLayout;
    header->setContentsMargins(2, 3, 2, 1);
    header->setSpacing(2);
    header->addWidget(layers_, 20);
    header->addWidget(other_layers_, 20);
    header->addStretch(1);
    header->addWidget(looks_);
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
    const bool three_d = view_.shows_in_3d(index_);
    const bool shows_layers = mode != CompareMode::Difference && mode != CompareMode::Clouds;
    layers_->list(document_.snapshot().get(), state().layer);
    other_layers_->list(document_.snapshot().get(), view_.panes->at(1).layer);
    other_layers_->setVisible(mode != CompareMode::SideBySide);
    three_d_->setVisible(mode == CompareMode::SideBySide);
    three_d_->setChecked(three_d);
    overlays_->setVisible(shows_layers);
    overlays_->setChecked(state().overlays);
    const auto is_depth = [this](const LayerId& id) {
        const Layer* layer = document_.layer(id);
        return layer && layer->content.depth;
    };
    looks_->setVisible(
        shows_layers && !three_d &&
        (is_depth(state().layer) || (mode != CompareMode::SideBySide && is_depth(view_.panes->at(1).layer))));
    looks_->setCurrentIndex(static_cast<int>(state().look));
    cloud_colours_->setVisible(shows_layers && three_d && is_depth(state().layer));
    cloud_colours_->setCurrentIndex(static_cast<int>(state().cloud_colour));
}

void Pane::refresh() {
    is_behind_ = false;
    if (!isVisible()) {
        colouring_.cancel();
        display({});
        return;
    }
    refresh_header();
    PaneRequest request = pane_request(document_.snapshot(), view_.layout(), state(), document_.sequence_sample());
    request.finding = *view_.finding;
    colouring_.start([this, request, previous = content_,
                      composition = image_->begin_composition()](const JobSlot::Job& job) mutable {
        const PaneContent content = prepare_pane(request, previous);
        std::optional<Composition> ready;
        if (!content.cloud.depth && content.first.pyramid &&
            content.first.content.size() == previous.first.content.size() && !previous.cloud.depth) {
            job.context.throw_if_stopped();
            composition.complete(content.first);
            ready = std::move(composition);
        }
        job.deliver([this, content, ready = std::move(ready)]() mutable { display(content, std::move(ready)); });
    });
}

void Pane::display(const PaneContent& content, std::optional<Composition> ready) {
    content_ = content;
    const bool three_d = content.cloud.depth != nullptr;
    legend_->set_legend(content.legend, content.scale);
    image_->set_placeholder(qt(content.placeholder));
    image_->set_caption(qt(content.caption));
    image_->show_layers(three_d ? Shown{} : content.first, content.second, std::move(ready));
    const bool had_focus = stack_->currentWidget()->hasFocus();
    const int active = *view_.active_pane;  // handing the focus on is no choice of a pane
    stack_->setCurrentIndex(three_d ? 1 : 0);
    if (had_focus) stack_->currentWidget()->setFocus();
    view_.active_pane.set(active);
    cloud_->show_subject(content.cloud);
    emit hint_changed();
}

QString Pane::hint() const {
    if (content_.cloud.depth)
        return tr("Drag to orbit · right-drag to pan · scroll to zoom · click two points for their distance");
    if (!content_.first.pyramid) return {};
    if (*view_.drag_tool == DragTool::Rectangle) return tr("Drag a rectangle · Esc to cancel");
    if (*view_.drag_tool == DragTool::Line) return tr("Drag a line for its profile · Esc to cancel");
    if (content_.first.is_diagram) return tr("Right-click for more");
    if (*view_.brush) return tr("Drag to paint · middle-drag to pan · scroll to zoom");
    if (*view_.compare_mode == CompareMode::Wipe)
        return tr("Drag the divider to wipe · scroll to zoom · right-click for more");
    if (content_.first.assessment && content_.first.assessment->pairs() && (*view_.overlays)[Overlay::Pairs].shown)
        return tr("Click an edge pair to explain it · scroll to zoom · right-click for more");
    return tr("Scroll to zoom · Shift-drag for a profile · Ctrl-drag for a region · right-click for more");
}

void Pane::enterEvent(QEnterEvent*) {
    emit hint_changed();
}

void Pane::leaveEvent(QEvent*) {
    emit hint_changed();
}

void Pane::contextMenuEvent(QContextMenuEvent* event) {
    ask_for_menu(event->globalPos());
}

void Pane::ask_for_menu(QPoint global) {
    view_.active_pane.set(index_);
    emit menu_requested(global);
}

void Pane::pick(cv::Point2f place) {
    view_.measured_from.set(std::nullopt);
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
