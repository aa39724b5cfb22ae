#include "ui/panels/layers_panel.h"

#include <QAction>
#include <QInputDialog>
#include <QTreeWidget>
#include <QVBoxLayout>

#include "ui/widgets/conversions.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {
namespace {

QString rate_text(const Layer& layer) {
    if (!layer.failure.empty()) return LayersPanel::tr("failed");
    if (layer.assessment && layer.assessment->misalignment) return percent_text(layer.assessment->rate().all);
    return layer.pending && layer.content.empty() ? "…" : "";
}

QString wrong_share_text(const Verdict& verdict) {
    if (!verdict.can_tell()) return "?";
    return (verdict.faults() > 0 ? "! " : "") + percent_text(verdict.wrong_share, 0);
}

}  // namespace

LayersPanel::LayersPanel(Document& document, ViewState& view, const Verdicts& verdicts)
    : document_(document),
      view_(view),
      verdicts_(verdicts),
      list_(plain_table(
          {tr("Layer"), tr("BPR"), tr("Wrong")},
          {tr("Choose a layer to show it in the active pane. Right-click a result to pin, rename or remove it."),
           tr("The share of its pixels that the drawn detector flags. Lower is better."),
           tr("The verdict's estimate of the wrong share. An exclamation mark stands for a fault, and a question mark "
              "for \"Cannot tell\".")})) {
    list_->setObjectName("layers");
    list_->setRootIsDecorated(true);
    list_->setIndentation(12);
    wrap_first_column(*list_);
    list_->setMinimumHeight(7 * fontMetrics().height());
    list_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    column_layout(this)->addWidget(list_);
    add_actions();
    connect(list_, &QTreeWidget::currentItemChanged, this, [this] {
        const Layer* layer = document_.layer(current());
        if (!layer) return;
        if (layer->assessment) view_.inspected.set(layer->id);
        view_.show_layer(*view_.active_pane, layer->id);
    });
    connect(&document, &Document::snapshot_changed, this, &LayersPanel::refresh);
    connect(&verdicts, &Verdicts::changed, this, &LayersPanel::refresh);
    watch_all(
        this, [this] { refresh(); }, view.panes, view.active_pane);
}

void LayersPanel::add_actions() {
    list_->setContextMenuPolicy(Qt::ActionsContextMenu);
    const auto add = [this](const QString& text, const QKeySequence& shortcut,
                            const std::function<void(const Step&)>& act) {
        QAction* action = list_->addAction(text, shortcut, this, [this, act] {
            if (const Step* step = document_.recipe().step(current())) act(Step(*step));
        });
        action->setShortcutContext(Qt::WidgetShortcut);
        return action;
    };
    pin_ = add(tr("Pinned"), {}, [this](const Step& step) {
        document_.edit(step.pinned() ? tr("unpin a result") : tr("pin a result"),
                       [&](Recipe& recipe) { step.pinned() ? recipe.unpin(step.id) : recipe.pin(step.id); });
    });
    pin_->setCheckable(true);
    add(tr("Rename…"), Qt::Key_F2, [this](const Step& step) {
        bool accepted = false;
        const QString name = QInputDialog::getText(this, tr("Rename"), tr("The layer's name:"), QLineEdit::Normal,
                                                   qt(document_.recipe().title_of(step)), &accepted);
        if (accepted)
            document_.edit(tr("rename a result"),
                           [&](Recipe& recipe) { recipe.rename(step.id, name.trimmed().toStdString()); });
    });
    add(tr("Remove"), QKeySequence::Delete, [this](const Step& step) {
        document_.edit(tr("remove a result"), [&](Recipe& recipe) { recipe.remove(step.id); });
    });
}

LayerId LayersPanel::current() const {
    for (const auto& [id, item] : items_) {
        if (item == list_->currentItem()) return id;
    }
    return {};
}

void LayersPanel::rebuild() {
    std::vector<LayerId> expanded;
    for (const auto& [id, item] : items_) {
        if (item->isExpanded()) expanded.push_back(id);
    }
    items_.clear();
    list_->clear();
    QTreeWidgetItem* parent = nullptr;
    for (const Layer& layer : document_.layers()) {
        items_.emplace_back(layer.id,
                            layer.parent.empty() ? parent = new QTreeWidgetItem(list_) : new QTreeWidgetItem(parent));
        if (std::ranges::find(expanded, layer.id) != expanded.end()) items_.back().second->setExpanded(true);
    }
}

void LayersPanel::refresh() {
    const std::span<const Layer> layers = document_.layers();
    const QSignalBlocker quiet(list_);
    if (!std::equal(layers.begin(), layers.end(), items_.begin(), items_.end(),
                    [](const Layer& layer, const auto& item) { return layer.id == item.first; }))
        rebuild();
    for (size_t i = 0; i < layers.size(); ++i) {
        const Layer& layer = layers[i];
        const Step* step = document_.recipe().step(layer.id);
        QTreeWidgetItem* item = items_[i].second;
        item->setText(0, qt(layer.name));
        item->setToolTip(0, tooltip_text(qt(layer.failure.empty() ? layer.name : layer.failure)));
        if (const bool pinned = step && step->pinned(); pinned == item->icon(0).isNull())
            item->setIcon(0, pinned ? icon(Glyph::Pin) : QIcon());
        item->setText(1, rate_text(layer));
        item->setTextAlignment(1, Qt::AlignRight | Qt::AlignVCenter);
        item->setData(1, Qt::ForegroundRole, layer.pending ? QVariant(palette().placeholderText()) : QVariant());
        const VerdictPtr verdict = verdicts_.current(layer.id);
        item->setText(2, verdict ? wrong_share_text(*verdict) : QString());
        item->setToolTip(2, verdict ? qt(verdict->headline()) : QString());
        item->setTextAlignment(2, Qt::AlignRight | Qt::AlignVCenter);
        if (layer.id == view_.active_layer()) list_->setCurrentItem(item);
    }
    const Step* step = document_.recipe().step(current());
    for (QAction* action : list_->actions()) action->setEnabled(step != nullptr);
    pin_->setChecked(step && step->pinned());
}

}  // namespace depthlens::ui
