#include "ui/panels/scores_page.h"

#include <QComboBox>
#include <QHBoxLayout>
#include <QHeaderView>
#include <QLabel>
#include <QTreeWidget>

#include <cmath>
#include <map>

#include "ui/widgets/conversions.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {
namespace {

QTreeWidget* scores_table() {
    const auto tr = [](const char* text) { return ScoresPage::tr(text); };
    QStringList headings{tr("Layer")}, help{tr("Changes in brackets are against the layer that it was made from.")};
    for (const Method* detector : detectors()) {
        headings << capitalised(detector->id);
        help << tr("The share of pixels that the %1 flags. Lower is better.").arg(qt(detector->title).toLower());
    }
    headings << tr("Holes") << tr("Wrong") << tr("RMSE") << tr("MAE") << tr("Precision") << tr("Recall");
    return plain_table(
        headings,
        help + QStringList{
                   tr("The share of pixels without a value."),
                   tr("The bad matching pixel rate: the share of pixels that are missing or differ from the truth. "
                      "Lower is better."),
                   tr("The root mean square error against the truth. Lower is better."),
                   tr("The mean absolute error against the truth. Lower is better."),
                   tr("The share of the drawn detector's bad pixels that are truly wrong. Higher is better."),
                   tr("The share of the truly wrong pixels that the drawn detector flags. Higher is better.")});
}

struct NamedMask {
    std::string name;
    cv::Mat1b pixels;
};

struct Figures {
    std::vector<double> flagged;  ///< by each detector
    double missing = NAN;
    ErrorScores error{0, NAN, NAN, NAN};
    DetectorScores detector;
};

Figures figures_of(const Layer& layer, const Region& region) {
    const Assessment& assessment = *layer.assessment;
    const cv::Mat1b counted = region.pixels(layer.content.size());
    const auto share = [&](const cv::Mat1b& mask) {
        return cv::countNonZero(mask & counted) / static_cast<double>(cv::countNonZero(counted));
    };
    Figures figures{.missing = share(~layer.content.depth->valid)};
    for (const Method* detector : detectors()) {
        const auto found = assessment.detections.find(detector);
        figures.flagged.push_back(found == assessment.detections.end() ? NAN : share(found->second.bad));
    }
    if (assessment.comparison) figures.error = error_scores(*assessment.comparison, region);
    if (assessment.comparison && assessment.misalignment)
        figures.detector = detector_scores(assessment.bad(), *assessment.comparison, region);
    return figures;
}

QStringList row_of(const Layer& layer, const Figures& now, const Figures* before) {
    const auto with_change = [&](const QString& text, auto pick) {
        const double change = before ? pick(now) / pick(*before) - 1 : NAN;
        return std::isfinite(change) ? "   " + text + QString::asprintf(" (%+.0f %%)", 100 * change) : text;
    };
    const QString unit = layer.assessment->comparison ? " " + qt(layer.assessment->comparison->error->unit) : "";
    QStringList row{qt(layer.name)};
    for (const double share : now.flagged) row << percent_text(share);
    return row + QStringList{
                     percent_text(now.missing, 1),
                     with_change(percent_text(now.error.pbmp), [](const Figures& f) { return f.error.pbmp; }),
                     with_change(number_text(now.error.rmse, 3) + unit, [](const Figures& f) { return f.error.rmse; }),
                     with_change(number_text(now.error.mae, 3) + unit, [](const Figures& f) { return f.error.mae; }),
                     percent_text(now.detector.precision(), 0),
                     percent_text(now.detector.recall(), 0)};
}

}  // namespace

ScoresPage::ScoresPage(Document& document, ViewState& view)
    : DrawerPage(document, view), masks_(new QComboBox), remark_(hint_label()), table_(scores_table()) {
    table_->setObjectName("scores");
    table_->setFrameShape(QFrame::NoFrame);
    table_->header()->setMinimumSectionSize(fontMetrics().horizontalAdvance("  100.00 %"));
    masks_->setObjectName("masks");
    masks_->setToolTip(tr("The pixels that count."));
    masks_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    auto* row = new QHBoxLayout;
    row->addWidget(masks_);
    row->addWidget(remark_, 1);
    QVBoxLayout* layout = column_layout(this, 4, 4);
    layout->addLayout(row);
    layout->addWidget(table_);
    connect(masks_, &QComboBox::activated, this, &ScoresPage::refresh);
    view.rectangle.watch(this, [this] { refresh(); });
}

void ScoresPage::recompute() {
    const SnapshotPtr snapshot = document_.snapshot();
    std::vector<NamedMask> masks{{tr("All pixels").toStdString(), {}}};
    for (const NamedMap& map : snapshot->frame->first().maps_of(MapRole::Mask)) masks.push_back({map.name, map.mask});
    if (!snapshot->frame->region().empty()) masks.push_back({tr("Your mask").toStdString(), snapshot->frame->region()});
    QStringList names;
    for (const NamedMask& mask : masks) names << qt(mask.name);
    set_items(*masks_, names);

    const cv::Rect rectangle = *view_.rectangle;
    QString remark = rectangle.empty() ? tr("Ctrl-drag in a picture to score a rectangle.")
                                       : tr("Within %1 × %2 at %3, %4; Esc clears it.")
                                             .arg(rectangle.width)
                                             .arg(rectangle.height)
                                             .arg(rectangle.x)
                                             .arg(rectangle.y);
    const Layer* input = snapshot->find(depth_layer);
    if (const Assessment* assessment = input ? input->assessment.get() : nullptr) {
        remark +=
            " " + (assessment->comparison ? tr("Wrong is off by more than %1.").arg(qt(assessment->comparison->rule))
                   : snapshot->frame->truth() ? qt(assessment->comparison_failure)
                                              : tr("File > Open as > Ground truth adds the true errors."));
    }
    remark_->setText(remark);

    computing_.start([this, snapshot, recipe = document_.recipe(),
                      region = Region{masks[masks_->currentIndex()].pixels, rectangle}](const JobSlot::Job& job) {
        std::map<LayerId, Figures> figures;
        QList<QStringList> rows;
        for (const Layer& layer : snapshot->layers) {
            if (!layer.assessment) continue;
            job.context.throw_if_stopped();
            const Step* step = recipe.step(layer.id);
            const Figures* before = step && figures.contains(step->input) ? &figures[step->input] : nullptr;
            const QStringList row = row_of(layer, figures[layer.id] = figures_of(layer, region), before);
            rows << (snapshot->frame->truth() ? row : row.mid(0, std::ssize(detectors()) + 2));
        }
        job.deliver([this, rows] { show_rows(rows); });
    });
}

void ScoresPage::show_rows(const QList<QStringList>& rows) {
    set_rows(*table_, rows);
    for (int column = 0; column < table_->columnCount(); ++column)
        table_->setColumnHidden(column, !rows.isEmpty() && column >= rows[0].size());
}

}  // namespace depthlens::ui
