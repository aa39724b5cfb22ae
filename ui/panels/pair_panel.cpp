#include "ui/panels/pair_panel.h"

#include <QComboBox>
#include <QLabel>
#include <QTreeWidget>
#include <QVBoxLayout>

#include "core/methods/misalignment/explanation.h"

#include "ui/widgets/conversions.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {

PairPanel::PairPanel(Document& document, ViewState& view)
    : document_(document),
      view_(view),
      summary_(hint_label()),
      step_(new QComboBox),
      candidates_(
          plain_table({"#", tr("Place"), tr("Direction"), tr("Length"), tr("All")},
                      {tr("The candidates in the search window, as numbered in the picture. The first one won."),
                       tr("Spatial similarity: 1 when the two centres coincide, less with distance."),
                       tr("Orientation similarity: 1 when both edges run the same way."),
                       tr("Length similarity: the shorter edge's length over the longer one's."),
                       tr("The product of the three. The best candidate is matched if this exceeds Ts.")})) {
    step_->addItems({tr("Step 1: depth looks for texture"), tr("Step 2: texture looks for depth")});
    step_->setToolTip(tooltip_text(tr("Matching runs in both directions, and a pair must win in both.")));
    candidates_->setObjectName("candidates");
    candidates_->setFixedHeight(6 * fontMetrics().height() + 12);
    QVBoxLayout* layout = column_layout(this, 0, 4);
    layout->addWidget(summary_);
    layout->addWidget(step_);
    layout->addWidget(candidates_);

    connect(step_, &QComboBox::currentIndexChanged, this, &PairPanel::refresh);
    connect(candidates_, &QTreeWidget::currentItemChanged, this, [this](QTreeWidgetItem* item) {
        view_.highlighted_candidate.set(std::max(0, candidates_->indexOfTopLevelItem(item)));
    });
    connect(&document, &Document::snapshot_changed, this, &PairPanel::refresh);
    view.inspected.watch(this, [this] { refresh(); });
    view.picked_place.follow(this, [this] { refresh(); });
}

void PairPanel::refresh() {
    const Layer* layer = document_.layer(*view_.inspected);
    const auto found = layer && layer->assessment ? layer->assessment->pairs() : nullptr;
    const int pair = found && *view_.picked_place ? found->pair_near(**view_.picked_place, 2) : -1;
    candidates_->clear();
    step_->setVisible(pair >= 0);
    candidates_->setVisible(pair >= 0);
    if (pair < 0) {
        summary_->setText(*view_.picked_place ? tr("No pair is matched at the picked place now.")
                                              : tr("Click a pair, here or in a picture, to see why it was matched."));
        view_.explanation.set(nullptr);
        return;
    }
    const auto explanation =
        std::make_shared<PairExplanation>(explain_pair(*found, pair, static_cast<MatchingStep>(step_->currentIndex())));
    summary_->setText(tr("These edges lie %1 px apart. The white outline is the search window.")
                          .arg(found->pairs[pair].mean_width, 0, 'f', 1));
    for (const Match& candidate : explanation->candidates) {
        const Similarity& alike = candidate.similarity;
        QStringList cells{QString::number(candidates_->topLevelItemCount() + 1)};
        for (const double value : {alike.spatial, alike.orientation, alike.length, alike.overall()})
            cells << QString::number(value, 'f', 2);
        candidates_->addTopLevelItem(new QTreeWidgetItem(cells));
    }
    candidates_->setCurrentItem(candidates_->topLevelItem(0));
    view_.explanation.set(explanation);
}

}  // namespace depthlens::ui
