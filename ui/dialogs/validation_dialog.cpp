#include "ui/dialogs/validation_dialog.h"

#include <QComboBox>
#include <QFileDialog>
#include <QGridLayout>
#include <QLabel>
#include <QListWidget>
#include <QProgressBar>
#include <QPushButton>
#include <QTreeWidget>

#include "core/studies/metrics/dss_training.h"
#include "core/studies/metrics/validation.h"
#include "ui/panels/exporter.h"
#include "ui/widgets/chart_row.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {
namespace {

QStringList qt_list(const std::vector<std::string>& texts) {
    QStringList list;
    for (const std::string& text : texts) list << qt(text);
    return list;
}

}  // namespace

ValidationDialog::ValidationDialog(Exporter& exporter, QWidget* parent)
    : QDialog(parent),
      exporter_(exporter),
      remarks_(plain_label(tr("Open a table with a row for each depth map: the columns depth and score, and if you "
                              "have them texture, scene, distortion and std. "
                              "Any other column of numbers can be validated as a metric of your own."))),
      metrics_(new QListWidget),
      results_(plain_table({""})),
      plots_(new ChartRow),
      progress_(new QProgressBar),
      validate_(new QPushButton(tr("Validate"))),
      train_(new QPushButton(tr("Train a DSS model…"))),
      stop_(new QPushButton(tr("Stop"))),
      inputs_(choice_box("dss_inputs",
                         tr("What a trained model's regressor takes. The paper's features grow with the picture."),
                         {tr("on our log-ratios"), tr("on the paper's features")})) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(tr("Validate metrics"));
    const int em = fontMetrics().height();
    remarks_->setObjectName("validation_remarks");
    remarks_->setWordWrap(true);
    remarks_->setAlignment(Qt::AlignTop);
    remarks_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    metrics_->setObjectName("metrics");
    metrics_->setToolTip(tr("The metrics to set against the table's scores."));
    metrics_->setFixedWidth(11 * em);
    results_->setObjectName("validation");
    plots_->show_charts({}, tr("Each metric's scatter plot appears here."));

    auto* grid = new QGridLayout(this);
    grid->addLayout(make_buttons(), 0, 0, 1, 2);
    grid->addWidget(metrics_, 1, 0);
    grid->addWidget(results_, 1, 1);
    grid->addWidget(plots_, 2, 0, 1, 2);
    grid->addWidget(scrolling(remarks_), 3, 0, 1, 2);
    for (const auto& [row, stretch] : {std::pair(1, 3), {2, 5}, {3, 2}}) grid->setRowStretch(row, stretch);
    resize(68 * em, 44 * em);

    connect(&working_, &JobSlot::busy_changed, this, &ValidationDialog::show_state);
    connect(&working_, &JobSlot::failed, remarks_, &QLabel::setText);
    connect(&working_, &JobSlot::progressed, this, [this](double done) { progress_->setValue(qRound(100 * done)); });
    show_state();
}

QLayout* ValidationDialog::make_buttons() {
    auto* open = new QPushButton(tr("Open a table…"));
    validate_->setObjectName("validate");
    train_->setToolTip(
        tooltip_text(tr("Learn the table's scores, and save the model. Choose it under Score > DSS > Model.")));
    connect(open, &QPushButton::clicked, this, [this] {
        const QString name = QFileDialog::getOpenFileName(this, tr("Open a table of scores"), {},
                                                          tr("Tables (*.csv *.tsv *.txt);;All files (*)"));
        if (!name.isEmpty()) open_table(path_of(name));
    });
    connect(validate_, &QPushButton::clicked, this, &ValidationDialog::validate);
    connect(train_, &QPushButton::clicked, this, &ValidationDialog::train);
    connect(stop_, &QPushButton::clicked, &working_, &JobSlot::cancel);
    auto* row = new QHBoxLayout;
    for (QWidget* widget : std::initializer_list<QWidget*>{open, validate_, train_, inputs_, progress_, stop_})
        row->addWidget(widget);
    row->addStretch();
    return row;
}

void ValidationDialog::show_state() {
    for (QPushButton* button : {validate_, train_}) button->setEnabled(!table_.empty() && !working_.busy());
    progress_->setValue(0);
    progress_->setVisible(working_.busy());
    stop_->setVisible(working_.busy());
}

void ValidationDialog::open_table(const Path& table) {
    working_.start([this, table](const JobSlot::Job& job) {
        job.deliver([this, table, names = available_metrics(table)] {
            table_ = table;
            setWindowTitle(tr("Validate metrics – %1").arg(qt(table.filename().string())));
            metrics_->clear();
            for (const std::string& name : names)
                (new QListWidgetItem(qt(name), metrics_))->setCheckState(name == "dss" ? Qt::Checked : Qt::Unchecked);
            remarks_->setText(tr("Tick the metrics, and press Validate."));
        });
    });
}

void ValidationDialog::validate() {
    ValidationRequest request{table_};
    for (int row = 0; row < metrics_->count(); ++row) {
        if (metrics_->item(row)->checkState() == Qt::Checked)
            request.metrics.push_back(metrics_->item(row)->text().toStdString());
    }
    if (request.metrics.empty()) {
        remarks_->setText(tr("Tick at least one metric."));
        return;
    }
    working_.start([this, request](const JobSlot::Job& job) {
        job.deliver([this, validation = validate_metrics(request, job.context)] { show_validation(validation); });
    });
}

void ValidationDialog::show_validation(const Validation& validation) {
    results_->setHeaderLabels(qt_list(validation.headings));
    for (int column = 0; column < std::ssize(validation.heading_help); ++column) {
        results_->headerItem()->setToolTip(column, tooltip_text(qt(validation.heading_help[column])));
    }
    QList<QStringList> rows;
    for (const std::vector<std::string>& row : validation.rows) rows << qt_list(row);
    set_rows(*results_, rows);
    plots_->show_charts(validation.scatter_plots);
    remarks_->setText(qt_list(validation.remarks).join('\n'));
}

void ValidationDialog::train() {
    const std::optional<Path> model = exporter_.ask(tr("Save the DSS model"), "model", tr("DSS model (*.dss)"));
    if (!model) return;
    working_.start([this, table = table_, model = *model,
                    inputs = static_cast<DssInputs>(inputs_->currentIndex())](const JobSlot::Job& job) {
        train_dss_from_table(table, {}, inputs, model, job.context);
        job.deliver([this, model] {
            remarks_->setText(tr("Saved %1. Choose it under Score > DSS > Model.").arg(qt(model.string())));
        });
    });
}

}  // namespace depthlens::ui
