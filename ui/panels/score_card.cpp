#include "ui/panels/score_card.h"

#include <QGridLayout>
#include <QLabel>
#include <QRadioButton>

#include "core/methods/misalignment/inspection.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {

ScoreCard::ScoreCard(Document& document, ViewState& view) : document_(document), view_(view), summary_(plain_label()) {
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(8, 6, 8, 2);
    grid->setVerticalSpacing(1);
    const std::pair<QString, QString> headings[] = {
        {tr("Detector"), tr("The detector whose bad pixels are drawn. D switches.")},
        {tr("BPR"), tr("The bad point rate: the share of all pixels that the detector flags. Lower is better.")},
        {tr("Boundary"), tr("The same rate near depth edges only: in your mask, or else round the truth's edges, or "
                            "else the input's. Lower is better.")}};
    for (int column = 0; column < 3; ++column) {
        QLabel* heading = hint_label(headings[column].first);
        heading->setToolTip(tooltip_text(headings[column].second));
        if (column > 0) heading->setAlignment(Qt::AlignRight);
        grid->addWidget(heading, 0, column);
        grid->setColumnStretch(column, column > 0 ? 1 : 0);
    }
    for (const Method* detector : detectors()) rows_[detector] = add_row(detector, grid);
    summary_->setForegroundRole(QPalette::PlaceholderText);
    summary_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    grid->addWidget(summary_, grid->rowCount(), 0, 1, 3);
    connect(&document, &Document::snapshot_changed, this, &ScoreCard::refresh);
    connect(&document, &Document::recipe_changed, this, &ScoreCard::refresh);
    view.inspected.follow(this, [this] { refresh(); });
}

ScoreCard::Row ScoreCard::add_row(const Method* detector, QGridLayout* grid) {
    const QString prefix = detector == detectors().front() ? "bpr" : qt(detector->id);
    const Row row{new QRadioButton(capitalised(detector->id)), plain_label(), plain_label()};
    row.drawn->setObjectName(prefix);
    row.all->setObjectName(prefix + "_all");
    row.boundary->setObjectName(prefix + "_boundary");
    const int line = grid->rowCount();
    int column = 0;
    for (QWidget* widget : std::initializer_list<QWidget*>{row.drawn, row.all, row.boundary}) {
        widget->setToolTip(tooltip_text(qt(detector->help) + tr(" Lower is better.")));
        grid->addWidget(widget, line, column, column > 0 ? Qt::AlignRight : Qt::Alignment());
        ++column;
    }
    connect(row.drawn, &QRadioButton::clicked, this, [this, detector] {
        document_.edit(tr("choose a detector"), [detector](Recipe& recipe) { recipe.detector = detector; });
    });
    return row;
}

void ScoreCard::refresh() {
    const Layer* layer = document_.layer(*view_.inspected);
    const Assessment* assessment =
        layer && layer->assessment && layer->assessment->misalignment ? layer->assessment.get() : nullptr;
    for (const auto& [detector, row] : rows_) {
        const bool drawn = detector == document_.recipe().detector;
        const BadPointRate* rate = assessment && assessment->detections.contains(detector)
                                       ? &assessment->detections.at(detector).rate
                                       : nullptr;
        QFont large;
        large.setPointSizeF(font().pointSizeF() * 1.45);
        large.setBold(drawn);
        row.drawn->setChecked(drawn);
        row.all->setText(rate ? percent_text(rate->all) : "–");
        row.boundary->setText(rate ? percent_text(rate->boundary, 1) : "–");
        if (rate)
            row.boundary->setToolTip(
                tooltip_text(tr("The rate %1. Lower is better.")
                                 .arg(qt(words_for(boundary_region_of(*document_.snapshot()->frame))))));
        for (QLabel* figure : {row.all, row.boundary}) {
            figure->setFont(large);
            figure->setForegroundRole(drawn ? QPalette::WindowText : QPalette::PlaceholderText);
        }
    }
    const QString waiting = layer && layer->pending ? tr("Computing…") : tr("Needs a colour image and its depth.");
    const QString summary =
        assessment ? tr("%1 bad pixels in %2").arg(assessment->rate().bad_pixels).arg(qt(layer->name)) : waiting;
    summary_->setText(isVisible() ? fontMetrics().elidedText(summary, Qt::ElideRight, summary_->width()) : summary);
}

}  // namespace depthlens::ui
