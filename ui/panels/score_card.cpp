#include "ui/panels/score_card.h"

#include <QGridLayout>
#include <QLabel>

#include "core/pipeline/inspection.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {

ScoreCard::ScoreCard(Document& document, ViewState& view)
    : document_(document), view_(view), all_(plain_label()), boundary_(plain_label()), summary_(hint_label()) {
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(8, 6, 8, 2);
    grid->setVerticalSpacing(0);
    const auto add = [&](int column, QLabel* figure, const char* name, const QString& caption, const QString& help) {
        QFont large;
        large.setPointSizeF(font().pointSizeF() * 1.9);
        large.setWeight(QFont::DemiBold);
        figure->setFont(large);
        figure->setObjectName(name);
        int row = 0;
        for (QLabel* label : {hint_label(caption), figure}) {
            label->setToolTip(tooltip_text(help));
            grid->addWidget(label, row++, column);
        }
        grid->setColumnStretch(column, 1);
    };
    add(0, all_, "bpr_all", tr("Bad point rate"),
        tr("BPR: the share of all pixels that lie between a depth edge and its texture edge. Lower is better."));
    add(1, boundary_, "bpr_boundary", tr("At boundaries"),
        tr("The same rate, over the pixels near depth edges only. Lower is better."));
    grid->addWidget(summary_, 2, 0, 1, 2);
    connect(&document, &Document::snapshot_changed, this, &ScoreCard::refresh);
    view.inspected.follow(this, [this] { refresh(); });
}

void ScoreCard::refresh() {
    const Layer* layer = document_.layer(*view_.inspected);
    const Inspection* inspection = layer ? layer->inspection.get() : nullptr;
    all_->setText(inspection ? percent_text(inspection->rate.all) : "–");
    boundary_->setText(inspection ? percent_text(inspection->rate.boundary, 1) : "–");
    summary_->setText(!inspection ? tr("Needs a colour image and its depth.")
                                  : tr("%1: %2 bad pixels in %3 pairs")
                                        .arg(qt(layer->name), QString::number(inspection->rate.bad_pixels),
                                             QString::number(inspection->misalignment->pairs.size())));
}

}  // namespace depthlens::ui
