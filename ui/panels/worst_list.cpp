#include "ui/panels/worst_list.h"

#include <QTreeWidget>
#include <QVBoxLayout>

#include "ui/widgets/parts.h"

namespace depthlens::ui {

WorstList::WorstList(Document& document, ViewState& view)
    : document_(document),
      view_(view),
      list_(plain_table({tr("Worst pairs"), tr("Gap"), tr("Bad pixels")},
                        {tr("Where the pair is. Click to go there; N goes to the next."),
                         tr("The mean distance between its two edges."), tr("How many pixels lie between them.")})) {
    list_->setObjectName("worst");
    list_->setMinimumHeight(5 * fontMetrics().height());
    list_->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Ignored);
    column_layout(this)->addWidget(list_);
    const auto jump = [this](QTreeWidgetItem* item) { jump_to(list_->indexOfTopLevelItem(item)); };
    connect(list_, &QTreeWidget::itemSelectionChanged, this, [=, this] { jump(list_->selectedItems().value(0)); });
    connect(list_, &QTreeWidget::itemClicked, this, jump);
    connect(&document, &Document::snapshot_changed, this, &WorstList::refresh);
    view.inspected.watch(this, [this] { refresh(); });
    view.picked_place.watch(this, [this] { select_picked(); });
}

void WorstList::refresh() {
    const Layer* layer = document_.layer(*view_.inspected);
    const auto found = layer && layer->assessment ? layer->assessment->pairs() : nullptr;
    if (found == listed_) return;
    listed_ = found;
    pairs_ = found ? found->worst_pairs(50) : std::vector<int>();
    const QSignalBlocker quiet(list_);
    QList<QStringList> rows;
    for (const int index : pairs_) {
        const cv::Point place = found->middle_of(index);
        const EdgePair& pair = found->pairs[index];
        rows << QStringList({tr("x %1, y %2").arg(place.x).arg(place.y), tr("%1 px").arg(pair.mean_width, 0, 'f', 1),
                             QString::number(pair.bad_pixels)});
    }
    set_rows(*list_, rows);
    select_picked();
}

void WorstList::select_picked() {
    const int pair = listed_ && *view_.picked_place ? listed_->pair_near(**view_.picked_place, 2) : -1;
    const QSignalBlocker quiet(list_);
    list_->setCurrentItem(list_->topLevelItem(static_cast<int>(std::ranges::find(pairs_, pair) - pairs_.begin())));
}

void WorstList::step(int direction) {
    const int count = list_->topLevelItemCount();
    const int row = list_->indexOfTopLevelItem(list_->selectedItems().value(0));
    if (count > 0) jump_to(row < 0 ? 0 : (row + direction + count) % count);
}

void WorstList::jump_to(int row) {
    if (row < 0) return;
    constexpr double shown_size = 260;  // screen points; fits the smallest pane
    const EdgePair& pair = listed_->pairs[pairs_[row]];
    const cv::Point2f place = listed_->middle_of(pairs_[row]);
    view_.framing.set(
        {false, std::clamp(shown_size / (pair.match.source.count + listed_->options.window), 2.0, 8.0), place});
    view_.picked_place.set(place);
}

}  // namespace depthlens::ui
