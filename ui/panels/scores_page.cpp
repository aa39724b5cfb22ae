#include "ui/panels/scores_page.h"

#include <QComboBox>
#include <QHBoxLayout>
#include <QHeaderView>
#include <QLabel>
#include <QToolButton>
#include <QTreeWidget>

#include "core/pipeline/confidence.h"
#include "ui/panels/exporter.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/parts.h"
#include "ui/widgets/plot.h"

namespace depthlens::ui {
namespace {

struct NamedMask {
    std::string name;
    cv::Mat1b pixels;
};

QComboBox* fit_choice() {
    QStringList items;
    for (size_t i = 0; i < fit_names.size(); ++i)
        items << ScoresPage::tr("Fit: %1").arg(fit_label(static_cast<Fit>(i)));
    return choice_box(
        "fit",
        ScoresPage::tr("What is fitted to the truth first. Automatic fits scale and shift to a relative or affine map, "
                       "and nothing to any other."),
        items);
}

}  // namespace

ScoresPage::ScoresPage(Document& document, ViewState& view, Exporter& exporter)
    : DrawerPage(document, view),
      sets_(choice_box("score_set", tr("The measures that are shown."),
                       {tr("Overview"), tr("Depth measures"), tr("Disparity measures"), tr("Confidence")})),
      masks_(new QComboBox),
      fits_(fit_choice()),
      remark_(hint_label()),
      table_(plain_table({tr("Layer")})),
      plot_(new Plot) {
    table_->setObjectName("scores");
    table_->setFrameShape(QFrame::NoFrame);
    table_->header()->setMinimumSectionSize(fontMetrics().horizontalAdvance("  100.00 %"));
    masks_->setObjectName("masks");
    masks_->setToolTip(tr("The pixels that count."));
    masks_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    remark_->setObjectName("scores_remark");
    plot_->setObjectName("sparsification");
    export_ = exporter.chart_button(tr("Sparsification"), [this] {
        return ChartExport{sparsification_csv(plotted_), {plotted_.chart()}};
    });

    auto* choices = new QHBoxLayout;
    for (QComboBox* choice : {sets_, masks_, fits_}) {
        choices->addWidget(choice);
        connect(choice, &QComboBox::activated, this, &ScoresPage::refresh);
    }
    choices->addWidget(export_);
    choices->addStretch();
    auto* numbers = new QWidget;
    QVBoxLayout* column = column_layout(numbers, 0, 4);
    column->addLayout(choices);
    column->addWidget(table_, 1);
    column->addWidget(remark_);
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(4, 4, 4, 4);
    layout->addWidget(numbers, 1);
    layout->addWidget(plot_, 1);
    for (QWidget* of_one_set : std::initializer_list<QWidget*>{fits_, export_, plot_}) of_one_set->hide();

    connect(table_, &QTreeWidget::currentItemChanged, this, [this](QTreeWidgetItem* item) {
        const int row = table_->indexOfTopLevelItem(item);
        if (row >= 0 && row < std::ssize(scores_.curves)) view_.inspected.set(scores_.curves[row].first);
    });
    view.rectangle.watch(this, [this] { refresh(); });
    view.inspected.watch(this, [this] { show_curve(); });
}

ScoreSet ScoresPage::chosen_set() const {
    return static_cast<ScoreSet>(sets_->currentIndex());
}

QString ScoresPage::remark_on(const Snapshot& snapshot) const {
    const cv::Rect rectangle = *view_.rectangle;
    QStringList parts;
    if (!rectangle.empty())
        parts << tr("Within %1 × %2 at %3, %4; Esc clears it.")
                     .arg(rectangle.width)
                     .arg(rectangle.height)
                     .arg(rectangle.x)
                     .arg(rectangle.y);
    else if (chosen_set() != ScoreSet::Confidence)
        parts << tr("Ctrl-drag in a picture to score a rectangle.");
    const Layer* input = snapshot.find(depth_layer);
    const Assessment* assessment = input ? input->assessment.get() : nullptr;
    if (!snapshot.frame->truth())
        parts << tr("File > Open as > Ground truth adds the true errors.");
    else if (chosen_set() == ScoreSet::Depth || chosen_set() == ScoreSet::Disparity)
        parts << tr("Means leave missing pixels out, and shares count them as wrong.");
    else if (assessment)
        parts << (assessment->comparison ? tr("Wrong is off by more than %1.").arg(qt(assessment->comparison->rule))
                                         : qt(assessment->comparison_failure));
    if (snapshot.frame->truth() && chosen_set() == ScoreSet::Confidence)
        parts << tr("Missing pixels are left out. The curve is the chosen row's.");
    return parts.join(' ');
}

void ScoresPage::recompute() {
    const SnapshotPtr snapshot = document_.snapshot();
    std::vector<NamedMask> masks{{tr("All pixels").toStdString(), {}}};
    for (const NamedMap& map : snapshot->frame->first().maps_of(MapRole::Mask)) masks.push_back({map.name, map.mask});
    if (!snapshot->frame->region().empty()) masks.push_back({tr("Your mask").toStdString(), snapshot->frame->region()});
    QStringList names;
    for (const NamedMask& mask : masks) names << qt(mask.name);
    set_items(*masks_, names);

    const ScoreSet set = chosen_set();
    remark_->setText(remark_on(*snapshot));
    fits_->setVisible(set == ScoreSet::Depth || set == ScoreSet::Disparity);
    export_->setVisible(set == ScoreSet::Confidence);
    plot_->setVisible(set == ScoreSet::Confidence);
    const ScoreRequest request{snapshot, document_.recipe(), set,
                               Region{masks[masks_->currentIndex()].pixels, *view_.rectangle},
                               static_cast<Fit>(fits_->currentIndex())};
    computing_.start([this, request](const JobSlot::Job& job) {
        job.deliver([this, scores = score_table(request, job.context)] { show_table(scores); });
    });
}

void ScoresPage::show_table(ScoreTable scores) {
    scores_ = std::move(scores);
    const QSignalBlocker quiet(table_);
    const auto texts_of = [](const std::vector<ScoreTable::Cell>& cells) {
        QStringList texts;
        for (const ScoreTable::Cell& cell : cells) texts << cell.text;
        return texts;
    };
    const auto explain = [](QTreeWidgetItem& item, const std::vector<ScoreTable::Cell>& cells) {
        for (int column = 0; column < std::ssize(cells); ++column)
            item.setToolTip(column, cells[column].tooltip.isEmpty() ? QString() : tooltip_text(cells[column].tooltip));
    };
    table_->setColumnCount(std::max(1, static_cast<int>(scores_.headings.size())));
    table_->setHeaderLabels(texts_of(scores_.headings));
    explain(*table_->headerItem(), scores_.headings);
    QList<QStringList> rows;
    for (const auto& cells : scores_.rows) rows << texts_of(cells);
    set_rows(*table_, rows);
    for (int row = 0; row < rows.size(); ++row) explain(*table_->topLevelItem(row), scores_.rows[row]);
    show_curve();
}

void ScoresPage::show_curve() {
    if (chosen_set() != ScoreSet::Confidence) return;
    int row = 0;
    for (int i = 0; i < std::ssize(scores_.curves); ++i) {
        if (scores_.curves[i].first == *view_.inspected) row = i;
    }
    const bool has_rows = !scores_.curves.empty();
    plotted_ = has_rows ? scores_.curves[row].second : Sparsification();
    plot_->set_data(plotted_.chart(), has_rows ? scores_.rows[row][1].tooltip : QString());
    const QSignalBlocker quiet(table_);
    if (has_rows) table_->setCurrentItem(table_->topLevelItem(row));
}

}  // namespace depthlens::ui
