#include "ui/panels/rank_page.h"

#include <QComboBox>
#include <QFileDialog>
#include <QHBoxLayout>
#include <QLabel>
#include <QToolButton>
#include <QTreeWidget>

#include "ui/document/verdicts.h"
#include "ui/panels/exporter.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/parts.h"
#include "ui/widgets/plot.h"

namespace depthlens::ui {

RankPage::RankPage(Document& document, ViewState& view, const Verdicts& verdicts, Exporter& exporter)
    : DrawerPage(document, view),
      verdicts_(verdicts),
      order_(choice_box("rank_by", tr("The score that orders the maps."), {tr("By BPR"), tr("By the verdict")})),
      against_(choice_box("rank_against", tr("What the score is set against."),
                          {tr("Against the truth"), tr("At the boundaries"), tr("Against the view")})),
      table_(
          plain_table({tr("Depth map"), tr("BPR"), tr("Wrong"), tr("True rank"), tr("Verdict")},
                      {tr("From the lowest score, which is the best. Choose one to show it."),
                       tr("The share of pixels that the drawn detector flags."),
                       tr("The share of pixels that are truly wrong, or the mean squared error of the rendered view."),
                       tr("Its place by that."), tr("The share that the verdict estimates to be wrong.")})),
      plot_(new Plot),
      summary_(hint_label()),
      remove_(flat_button(tr("Remove them"), tr("Close the further depth maps."))) {
    table_->setObjectName("ranking");
    plot_->setObjectName("rank_plot");
    plot_->hide_legend();
    summary_->setObjectName("rank_summary");
    QToolButton* add = flat_button(
        tr("Add depth maps…"), tr("Open further depth maps of this view. You can also drop several on the window."));
    add->setAutoRaise(false);
    auto* top = new QHBoxLayout;
    top->addWidget(add);
    top->addWidget(remove_);
    top->addWidget(order_);
    top->addWidget(against_);
    top->addStretch();
    top->addWidget(exporter.chart_button(tr("Ranking"), [this] {
        return ChartExport{ranking_.csv(), {ranking_.scatter}};
    }));
    auto* body = new QHBoxLayout;
    body->addWidget(table_, 1);
    body->addWidget(plot_, 1);
    QVBoxLayout* layout = column_layout(this, 2, 2);
    layout->addLayout(top);
    layout->addLayout(body, 1);
    layout->addWidget(summary_);

    connect(add, &QToolButton::clicked, this, &RankPage::add_maps);
    connect(remove_, &QToolButton::clicked, this, &RankPage::remove_maps);
    connect(plot_, &Plot::picked, this, [this](int curve, int point) {
        if (curve == 0) show_layer(ranking_.dots.at(point));
    });
    connect(table_, &QTreeWidget::itemSelectionChanged, this, [this] {
        if (const int row = table_->indexOfTopLevelItem(table_->selectedItems().value(0)); row >= 0)
            show_layer(ranking_.entries.at(row).layer);
    });
    for (const QComboBox* choice : {order_, against_}) connect(choice, &QComboBox::activated, this, &RankPage::refresh);
    connect(&verdicts, &Verdicts::changed, this, &RankPage::refresh);
    view.inspected.watch(this, [this] { show_ranking(); });
}

void RankPage::add_maps() {
    InputSpec spec = document_.spec();
    if (spec.texture.empty()) {
        emit document_.failed(
            tr("Open the scene's colour image first; further depth maps cannot join a demo or a multiview file."));
        return;
    }
    const QStringList names = QFileDialog::getOpenFileNames(this, tr("Add depth maps of this view"),
                                                            qt(spec.main_path().parent_path().string()));
    for (const QString& name : names) spec.add_depth(path_of(name));
    if (!names.isEmpty()) document_.open(spec, document_.wanted_frame());
}

void RankPage::remove_maps() {
    InputSpec spec = document_.spec();
    spec.further_depths.clear();
    document_.open(spec, document_.wanted_frame());
}

void RankPage::show_layer(const LayerId& id) {
    view_.show_layer(view_.visible_panes() > 1 ? 1 : 0, id);
    view_.inspected.set(id);
}

void RankPage::recompute() {
    remove_->setVisible(!document_.spec().further_depths.empty());
    computing_.start([this, snapshot = verdicts_.judged_snapshot(),
                      by = order_->currentIndex() == 0 ? "bpr_all" : "wrong_share",
                      against = static_cast<Yardstick>(against_->currentIndex())](const JobSlot::Job& job) {
        job.deliver([this, ranking = rank_layers(snapshot, by, against, job.context)] {
            ranking_ = ranking;
            show_ranking();
        });
    });
}

void RankPage::show_ranking() {
    const QSignalBlocker quiet(table_);
    const auto against = static_cast<Yardstick>(against_->currentIndex());
    const bool of_view = against == Yardstick::View;
    table_->headerItem()->setText(2, of_view ? tr("MSE") : tr("Wrong"));
    QList<QStringList> rows;
    for (const Ranking::Entry& entry : ranking_.entries)
        rows << QStringList{
            qt(entry.name),
            percent_text(entry.scores.value_of(against == Yardstick::Boundary ? "bpr_boundary" : "bpr_all")),
            of_view ? number_text(entry.error) : percent_text(entry.error), QString::number(entry.true_rank),
            percent_text(entry.scores.value_of("wrong_share"), 1)};
    set_rows(*table_, rows);
    for (const int column : {2, 3}) table_->setColumnHidden(column, ranking_.dots.empty());
    Chart chart = ranking_.scatter;
    for (int i = 0; i < rows.size(); ++i) {
        if (ranking_.entries[i].layer == *view_.inspected) table_->setCurrentItem(table_->topLevelItem(i));
        if (i < std::ssize(ranking_.dots) && ranking_.dots[i] == *view_.inspected)
            chart.marks.push_back(chart.curves[0].points[i]);
    }
    plot_->set_data(
        chart, of_view ? tr("With a second view or a ground truth, the score is plotted here against the view's error.")
                       : tr("With a ground truth, the score is plotted here against the true error."));
    QStringList said;
    if (!std::isnan(ranking_.pearson))
        said << tr("Correlation %1, by rank %2.").arg(ranking_.pearson, 0, 'f', 2).arg(ranking_.spearman, 0, 'f', 2);
    for (const std::string& remark : ranking_.remarks) said << qt(remark);
    summary_->setText(said.join(' '));
    summary_->setVisible(!said.isEmpty());
}

}  // namespace depthlens::ui
