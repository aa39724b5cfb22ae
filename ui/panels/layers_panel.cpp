#include "ui/panels/layers_panel.h"

#include <QLabel>
#include <QTreeWidget>
#include <QVBoxLayout>

#include "core/pipeline/inspection.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {

LayersPanel::LayersPanel(Document& document, ViewState& view)
    : document_(document),
      view_(view),
      list_(plain_table({tr("Layer"), tr("BPR")},
                        {tr("Choose a layer to show it in the active pane."),
                         tr("The share of its pixels that are flagged as bad. Lower is better.")})) {
    list_->setObjectName("layers");
    column_layout(this)->addWidget(list_);
    connect(list_, &QTreeWidget::currentItemChanged, this, [this](const QTreeWidgetItem* item) {
        const Layer* layer = item ? document_.layer(item->data(0, Qt::UserRole).toString().toStdString()) : nullptr;
        if (!layer) return;
        if (layer->content.depth) view_.inspected.set(layer->id);
        view_.show_layer(*view_.active_pane, layer->id);
    });
    connect(&document, &Document::snapshot_changed, this, &LayersPanel::refresh);
    view.panes.watch(this, [this] { refresh(); });
    view.active_pane.watch(this, [this] { refresh(); });
}

void LayersPanel::refresh() {
    if (!document_.snapshot()) return;
    const std::vector<Layer>& layers = document_.snapshot()->layers;
    const QSignalBlocker quiet(list_);
    while (list_->topLevelItemCount() > std::ssize(layers)) delete list_->topLevelItem(list_->topLevelItemCount() - 1);
    for (int i = 0; i < std::ssize(layers); ++i) {
        QTreeWidgetItem* item = i < list_->topLevelItemCount() ? list_->topLevelItem(i) : new QTreeWidgetItem(list_);
        item->setText(0, qt(layers[i].name));
        item->setData(0, Qt::UserRole, qt(layers[i].id));
        item->setText(1, layers[i].inspection ? percent_text(layers[i].inspection->rate.all) : "");
        item->setTextAlignment(1, Qt::AlignRight | Qt::AlignVCenter);
        if (layers[i].id == view_.panes->at(*view_.active_pane).layer) list_->setCurrentItem(item);
    }
}

}  // namespace depthlens::ui
