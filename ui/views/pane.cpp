#include "ui/views/pane.h"

#include <QApplication>
#include <QComboBox>
#include <QHBoxLayout>
#include <QPainter>
#include <QToolButton>

#include "core/pipeline/inspection.h"
#include "ui/views/legend_bar.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {
namespace {

bool same_quantity(const DepthMap& a, const DepthMap& b) {
    return a.encoding.kind == b.encoding.kind;
}

/// Depth maps of one kind share the input's range, so that equal colours are equal depths in every pane.
ColourScale linked_scale(const LayerContent& content, const Frame& frame, ColourMap colours) {
    const DepthPtr& input = frame.view.depth;
    const bool linked = content.depth && input && same_quantity(*content.depth, *input);
    return scale_for(linked ? LayerContent{.depth = input} : content, colours);
}

}  // namespace

Pane::Pane(int index, Document& document, ViewState& view)
    : index_(index),
      document_(document),
      view_(view),
      layers_(new QComboBox),
      overlays_(flat_button(tr("Overlays"), tr("Draw the overlays in this pane (O)."))),
      image_(new ImageView(view)),
      legend_(new LegendBar) {
    layers_->setToolTip(tr("The layer that this pane shows."));
    layers_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    layers_->setMinimumContentsLength(6);
    layers_->setMaximumWidth(260);
    overlays_->setCheckable(true);
    auto* header = new QHBoxLayout;
    header->setContentsMargins(4, 5, 4, 3);
    header->setSpacing(4);
    header->addWidget(layers_, 10);
    header->addStretch(1);
    header->addWidget(overlays_);
    QVBoxLayout* layout = column_layout(this, 0, 0);
    layout->addLayout(header);
    layout->addWidget(image_, 1);
    layout->addWidget(legend_);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);

    connect(layers_, &QComboBox::activated, this,
            [this] { view_.show_layer(index_, layers_->currentData().toString().toStdString()); });
    connect(overlays_, &QToolButton::clicked, this,
            [this](bool on) { view_.panes.edit([&](auto& panes) { panes.at(index_).overlays = on; }); });
    connect(image_, &ImageView::clicked, this, &Pane::pick);
    connect(qApp, &QApplication::focusChanged, this, [this](QWidget*, QWidget* now) {
        if (isAncestorOf(now)) view_.active_pane.set(index_);
    });
    connect(&colouring_, &JobSlot::failed, &document_, &Document::failed);
    connect(&document_, &Document::snapshot_changed, this, &Pane::refresh);
    view_.panes.watch(this, [this] { refresh(); });
    view_.inspected.watch(this, [this] { refresh(); });
    view_.depth_colours.watch(this, [this] { refresh(); });
    view_.overlays.watch(this, [this] { display(image_->shown()); });
    view_.active_pane.watch(this, [this] { update(); });
}

void Pane::showEvent(QShowEvent*) {
    refresh();
}

void Pane::paintEvent(QPaintEvent*) {
    if (*view_.active_pane == index_ && *view_.pane_count > 1)
        QPainter(this).fillRect(0, 0, width(), 2, palette().highlight());
}

void Pane::list_layers() {
    static const std::vector<Layer> none;
    const std::vector<Layer>& layers = document_.snapshot() ? document_.snapshot()->layers : none;
    // Entries are changed in place, so that an open list survives each new result.
    while (layers_->count() > std::ssize(layers)) layers_->removeItem(layers_->count() - 1);
    for (int i = 0; i < std::ssize(layers); ++i) {
        if (i == layers_->count()) layers_->addItem({});
        layers_->setItemText(i, qt(layers[i].name));
        layers_->setItemData(i, qt(layers[i].id));
    }
    layers_->setCurrentIndex(layers_->findData(qt(state().layer)));
}

void Pane::refresh() {
    if (!isVisible()) {
        colouring_.cancel();
        display({});
        return;
    }
    list_layers();
    overlays_->setChecked(state().overlays);
    const Layer* layer = document_.layer(state().layer);
    if (!layer || layer->content.empty()) {
        colouring_.cancel();
        image_->set_placeholder(!document_.snapshot() ? tr("Drop a colour image and its depth map here.")
                                : state().layer == texture_layer
                                    ? tr("Drop the colour image here to find misaligned edges.")
                                : state().layer == depth_layer ? tr("Drop this picture's depth map here.")
                                                               : tr("Choose a layer above."));
        display({});
        return;
    }
    const Layer* inspected = layer->content.depth ? layer : document_.layer(*view_.inspected);
    const InspectionPtr inspection = inspected && state().overlays ? inspected->inspection : nullptr;
    Shown shown = image_->shown();
    if (shown.content == layer->content && (!layer->content.depth || shown.scale.map == *view_.depth_colours)) {
        colouring_.cancel();
        shown.inspection = inspection;
        display(shown);
        return;
    }
    colouring_.start([this, inspection, content = layer->content, frame = document_.snapshot()->frame,
                      colours = *view_.depth_colours](const JobSlot::Job& job) {
        const ColourScale scale = linked_scale(content, *frame, colours);
        const Shown ready{content, scale, std::make_shared<Pyramid>(colourise(content, scale)), inspection};
        job.deliver([this, ready] { display(ready); });
    });
}

void Pane::display(const Shown& shown) {
    const bool has_scale = shown.content.depth || shown.content.map;
    legend_->set_legend(legend_of(shown.inspection ? overlay_data(*shown.inspection) : OverlayData{}, *view_.overlays),
                        has_scale ? std::optional(shown.scale) : std::nullopt);
    image_->show_layer(shown);
}

void Pane::pick(cv::Point2f place) {
    const Layer* layer = document_.layer(state().layer);
    if (layer && layer->inspection && state().overlays) view_.inspected.set(layer->id);
    const InspectionPtr inspection = image_->shown().inspection;
    constexpr double reach = 8;  // screen points
    const int pair = inspection ? inspection->misalignment->pair_near(
                                      place, static_cast<float>(reach / image_->viewport().zoom + 0.5))
                                : -1;
    view_.picked_place.set(pair < 0 ? std::nullopt : std::optional(inspection->misalignment->middle_of(pair)));
}

}  // namespace depthlens::ui
