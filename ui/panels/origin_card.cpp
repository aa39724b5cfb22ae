#include "ui/panels/origin_card.h"

#include <QCheckBox>
#include <QPainter>
#include <QTreeWidget>
#include <QVBoxLayout>

#include "core/pipeline/assessment.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {
namespace {

QString meaning_of(Origin origin) {
    switch (origin) {
        case Origin::Missing:
            return OriginCard::tr("The share of the picture that has no value.");
        case Origin::Kept:
            return OriginCard::tr("The share of the picture that is exactly as it was measured.");
        case Origin::Adjusted:
            return OriginCard::tr(
                "Changed by at most 1 px of disparity, 5 % of a distance, or else 3 % of the map's span.");
        case Origin::Replaced:
            return OriginCard::tr("Changed by more than an adjustment, so the measurement is gone.");
        case Origin::Filled:
            return OriginCard::tr("Given a value where there was none.");
    }
    return {};
}

}  // namespace

OriginCard::OriginCard(ViewState& view) : table_(plain_table({"", ""})) {
    table_->setObjectName("origins");
    table_->setAccessibleName(tr("The origin of the result's pixels"));
    table_->setHeaderHidden(true);
    table_->setSelectionMode(QAbstractItemView::NoSelection);
    table_->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    for (const Origin origin : listed_origins) {
        auto* row = new QTreeWidgetItem(table_, {capitalised(name_of(origin))});
        row->setIcon(0, drawn_icon([origin](QPainter& painter) {
                         painter.fillRect(QRectF(2, 2, 12, 12), qt_colour(colour_of(origin)));
                     }));
        row->setTextAlignment(1, Qt::AlignRight | Qt::AlignVCenter);
        for (const int column : {0, 1}) row->setToolTip(column, tooltip_text(meaning_of(origin)));
    }
    auto* marks = new QCheckBox(tr("Mark invented pixels"));
    marks->setObjectName("mark_invented");
    marks->setToolTip(tooltip_text(qt(info_of(Overlay::Origin).help)));
    QVBoxLayout* layout = column_layout(this, 0, 4);
    layout->addWidget(marks);
    layout->addWidget(table_);

    view.overlays.follow(this, [marks, &view] { marks->setChecked((*view.overlays)[Overlay::Origin].shown); });
    connect(marks, &QCheckBox::clicked, this,
            [&view](bool on) { view.overlays.edit([on](OverlayStyle& style) { style[Overlay::Origin].shown = on; }); });
}

void OriginCard::show_result(const Layer* layer) {
    const Origins* origins = layer && layer->assessment ? layer->assessment->origins.get() : nullptr;
    setVisible(origins != nullptr);
    if (!origins) return;
    int row = 0;
    for (const Origin origin : listed_origins)
        table_->topLevelItem(row++)->setText(1, percent_text(origins->share(origin), 1));
    table_->setFixedHeight(row * table_->sizeHintForRow(0) + 4);
}

}  // namespace depthlens::ui
