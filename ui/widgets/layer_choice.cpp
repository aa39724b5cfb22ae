#include "ui/widgets/layer_choice.h"

#include <QAbstractItemView>

#include "ui/widgets/conversions.h"

namespace depthlens::ui {

LayerChoice::LayerChoice(const QString& tooltip, Filter filter) : filter_(filter) {
    setToolTip(tooltip_text(tooltip));
    setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    setMinimumContentsLength(6);
    setMaximumWidth(22 * fontMetrics().height());
    if (filter == Filter::DepthMapsOrNone) addItem(tr("nothing else"), "");
    connect(this, &QComboBox::activated, this, [this] { emit chosen(current()); });
}

void LayerChoice::list(const Snapshot* snapshot, const LayerId& current) {
    // Entries are changed in place, so that an open list survives each new result.
    int row = filter_ == Filter::DepthMapsOrNone ? 1 : 0;
    for (size_t i = 0; snapshot && i < snapshot->layers.size(); ++i) {
        const Layer& layer = snapshot->layers[i];
        if (filter_ != Filter::All && (!layer.content.depth || !layer.parent.empty() || !is_of_first_view(layer.id)))
            continue;
        if (row == count()) addItem({});
        setItemText(row, qt(snapshot->full_name(layer)));
        setItemData(row++, qt(layer.id));
    }
    while (count() > row) removeItem(row);
    setCurrentIndex(findData(qt(current)));
}

void LayerChoice::showPopup() {
    view()->setMinimumWidth(view()->sizeHintForColumn(0) + 40);
    QComboBox::showPopup();
}

}  // namespace depthlens::ui
