#include "ui/dialogs/batch_dialog.h"

#include <QCheckBox>
#include <QFileDialog>
#include <QGridLayout>
#include <QLabel>
#include <QLineEdit>
#include <QProgressBar>
#include <QPushButton>
#include <QTreeWidget>

#include "ui/document/document.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {
namespace {

/// Sorts by its numbers, which its cells hold as user data.
class ScoredItem : public QTreeWidgetItem {
    bool operator<(const QTreeWidgetItem& other) const override {
        const int column = treeWidget()->sortColumn();
        return column == 0 ? QTreeWidgetItem::operator<(other)
                           : data(column, Qt::UserRole).toDouble() < other.data(column, Qt::UserRole).toDouble();
    }
};

}  // namespace

BatchDialog::BatchDialog(Document& document, QWidget* parent)
    : QDialog(parent),
      document_(document),
      pairs_(new QLineEdit),
      output_(new QLineEdit),
      restart_(new QCheckBox(tr("Start afresh"))),
      table_(plain_table(
          {tr("Pair"), tr("BPR"), tr("Boundary"), tr("Holes"), tr("Wrong"), tr("Result's BPR"), tr("Verdict")},
          {tr("Double-click to open it. Click a heading to sort."),
           tr("The share of pixels that the detector flags. Lower is better."), tr("The same near depth edges."),
           tr("The share of pixels without depth."), tr("The share that is truly wrong, if there is a ground truth."),
           tr("The BPR of the window's last result, made from this pair."),
           tr("The share that the verdict estimates to be wrong.")})),
      status_(hint_label(tr("Each pair is scored with the window's detector, and so is the window's last result if "
                            "there is one. A batch that was stopped goes on where it was."))),
      progress_(new QProgressBar),
      start_(new QPushButton(tr("Start"))) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(tr("Score a batch"));
    table_->setObjectName("batch_rows");
    table_->setSortingEnabled(true);
    table_->sortByColumn(-1, Qt::DescendingOrder);
    status_->setObjectName("batch_status");
    start_->setObjectName("batch_start");
    start_->setDefault(true);
    restart_->setToolTip(tr("Replace the results that the file has already."));
    progress_->hide();
    auto* bottom = new QHBoxLayout;
    bottom->addWidget(status_, 2);
    bottom->addWidget(progress_, 1);
    bottom->addWidget(start_);
    QVBoxLayout* layout = column_layout(this, 10);
    layout->addLayout(make_form());
    layout->addWidget(table_, 1);
    layout->addLayout(bottom);
    resize(54 * fontMetrics().height(), 34 * fontMetrics().height());

    connect(start_, &QPushButton::clicked, this, [this] {
        status_->setText(working_.busy() ? tr("Stopped. Start again to go on from here.") : tr("Scoring…"));
        working_.busy() ? working_.cancel() : start();
    });
    connect(table_, &QTreeWidget::itemActivated, this,
            [this](const QTreeWidgetItem* item) { open_row(item->data(0, Qt::UserRole).toInt()); });
    connect(&working_, &JobSlot::failed, status_, &QLabel::setText);
    connect(&working_, &JobSlot::progressed, this, [this](double done) { progress_->setValue(qRound(100 * done)); });
    connect(&working_, &JobSlot::busy_changed, this, [this](bool busy) {
        start_->setText(busy ? tr("Stop") : tr("Start"));
        progress_->setValue(0);
        progress_->setVisible(busy);
    });
}

QLayout* BatchDialog::make_form() {
    auto* grid = new QGridLayout;
    const auto add_field = [&](int row, const QString& label, QLineEdit* field, const char* name, const QString& hint) {
        field->setObjectName(name);
        field->setAccessibleName(label);
        field->setPlaceholderText(hint);
        grid->addWidget(plain_label(label), row, 0);
        grid->addWidget(field, row, 1);
    };
    const auto add_chooser = [&](int row, int column, const QString& text, QLineEdit* field,
                                 const std::function<QString()>& ask) {
        auto* button = new QPushButton(text);
        connect(button, &QPushButton::clicked, this, [=] {
            if (const QString name = ask(); !name.isEmpty()) field->setText(name);
        });
        grid->addWidget(button, row, column);
    };
    add_field(0, tr("Pairs"), pairs_, "batch_pairs", tr("A folder, or a table with the columns texture and depth"));
    add_chooser(0, 2, tr("Folder…"), pairs_,
                [this] { return QFileDialog::getExistingDirectory(this, tr("A folder of pairs")); });
    add_chooser(0, 3, tr("List…"), pairs_, [this] {
        return QFileDialog::getOpenFileName(this, tr("A list of pairs"), {},
                                            tr("Tables (*.csv *.tsv *.txt);;All files (*)"));
    });
    add_field(1, tr("Results"), output_, "batch_output", tr("A .csv or .jsonl file"));
    add_chooser(1, 2, tr("Choose…"), output_, [this] {
        return QFileDialog::getSaveFileName(this, tr("The results"), "results.csv",
                                            tr("CSV (*.csv);;JSON Lines (*.jsonl)"), nullptr,
                                            QFileDialog::DontConfirmOverwrite);
    });
    grid->addWidget(restart_, 1, 3);
    return grid;
}

void BatchDialog::start() {
    const BatchRequest request{.pairs = path_of(pairs_->text()),
                               .recipe = document_.recipe(),
                               .output = path_of(output_->text()),
                               .restart = restart_->isChecked()};
    restart_->setChecked(false);
    table_->clear();
    rows_.clear();
    table_->setColumnHidden(table_->columnCount() - 1, request.recipe.steps.empty());
    working_.start([this, request](const JobSlot::Job& job) {
        if (request.pairs.empty() || request.output.empty())
            throw InputError("Choose the pairs, and a file for the results.");
        const BatchOutcome outcome =
            run_batch(request, job.context, [&](const BatchRow& row) { job.deliver([this, row] { add_row(row); }); });
        QStringList lines{tr("Done: %1 pairs, of which %2 failed.").arg(outcome.rows.size()).arg(outcome.failed())};
        for (const std::string& remark : outcome.remarks) lines << qt(remark);
        job.deliver([this, lines] { status_->setText(lines.join(' ')); });
    });
}

void BatchDialog::add_row(const BatchRow& row) {
    auto* item = new ScoredItem;
    item->setText(0, qt(row.error.empty() ? row.name : row.name + ": " + row.error));
    item->setToolTip(0, tooltip_text(item->text(0)));
    item->setData(0, Qt::UserRole, static_cast<int>(rows_.size()));
    int column = 0;
    for (const char* key : {"bpr_all", "bpr_boundary", "holes", "pbmp", "result_bpr_all", "wrong_share"}) {
        const double value = row.numbers.contains(key) ? row.numbers.at(key) : NAN;
        item->setText(++column, percent_text(value));
        item->setData(column, Qt::UserRole, std::isnan(value) ? -1 : value);
        item->setTextAlignment(column, Qt::AlignRight | Qt::AlignVCenter);
    }
    rows_.push_back(row);
    table_->addTopLevelItem(item);
}

void BatchDialog::open_row(int index) {
    const BatchRow& row = rows_.at(index);
    document_.open(row.input, row.frame);
}

}  // namespace depthlens::ui
