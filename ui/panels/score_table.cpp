#include "ui/panels/score_table.h"

#include <QCoreApplication>

#include <cmath>
#include <map>

#include "core/methods/truth/measures.h"
#include "core/pipeline/assessment.h"
#include "ui/widgets/conversions.h"

namespace depthlens::ui {
namespace {

/// One layer's entry in one column.
struct ScoreEntry {
    QString heading, help;
    double value = NAN;
    QString text;
    QString why_not;  ///< for a value that is NaN
    bool shows_change = false;
};

using ScoreEntries = std::vector<ScoreEntry>;

class LayerScorer {
    Q_DECLARE_TR_FUNCTIONS(ScoresPage)

public:
    LayerScorer(const ScoreRequest& request, const Layer& layer)
        : request_(request),
          frame_(*request.snapshot->frame),
          depth_(*layer.content.depth),
          found_(*layer.assessment) {}

    ScoreEntries overview() const {
        const cv::Mat1b counted = request_.region.pixels(depth_.size());
        const auto share = [&](const cv::Mat1b& mask) {
            return cv::countNonZero(mask & counted) / static_cast<double>(cv::countNonZero(counted));
        };
        ScoreEntries entries;
        for (const Method* detector : detectors()) {
            const auto own = found_.detections.find(detector);
            const double flagged = own == found_.detections.end() ? NAN : share(own->second.bad);
            entries.push_back(
                {capitalised(detector->id),
                 tr("The share of pixels that the %1 flags. Lower is better.").arg(qt(detector->title).toLower()),
                 flagged, percent_text(flagged), why_no_detection()});
        }
        const double holes = share(~depth_.valid);
        entries.push_back({tr("Holes"), tr("The share of pixels without a value."), holes, percent_text(holes, 1)});
        if (frame_.truth()) std::ranges::copy(errors(), std::back_inserter(entries));
        return entries;
    }

    ScoreEntries measures(std::initializer_list<Measure> wanted) const {
        const bool has_truth = frame_.truth() != nullptr;
        const Measures all = has_truth ? measure_against_truth(depth_, *frame_.truth(), frame_.first().camera,
                                                               request_.fit, request_.region)
                                       : Measures();
        ScoreEntries entries{{tr("Fit"), tr("What was fitted to the truth first."), has_truth ? 0 : NAN,
                              fit_label(all.fit), why_no_comparison()}};
        for (const Measure measure : wanted) {
            const MeasureInfo& info = info_of(measure);
            const double value = all[measure].value;
            entries.push_back(
                {qt(info.label), qt(info.help), value,
                 info.unit == "%" ? percent_text(value) : (number_text(value, 3) + " " + qt(info.unit)).trimmed(),
                 has_truth ? qt(all[measure].why_not) : why_no_comparison()});
        }
        return entries;
    }

    Sparsification sparsification() const {
        for (const auto& [detector, detection] : found_.detections) {
            if (detection.confidence && found_.comparison)
                return sparsify(detection.confidence->values, *found_.comparison, request_.region);
        }
        return {};
    }

    ScoreEntries areas(const Sparsification& curve) const {
        const bool has_run = found_.detections.size() == detectors().size();
        const auto entry = [&](const QString& heading, const QString& help, double area) {
            return ScoreEntry{heading, help, area, number_text(area, 3),
                              found_.comparison && !has_run ? why_no_detection() : why_no_comparison()};
        };
        return {
            entry(tr("AUC"),
                  tr("The area under the sparsification curve of the verified detector's confidence. Lower is better."),
                  curve.auc),
            entry(tr("Optimal"), tr("The area if every wrong pixel were dropped first."), curve.auc_optimal),
            entry(tr("Random"), tr("The area for a random order, which is the share of wrong values."),
                  curve.auc_random)};
    }

private:
    ScoreEntries errors() const {
        const Comparison* comparison = found_.comparison.get();
        const ErrorScores error =
            comparison ? error_scores(*comparison, request_.region) : ErrorScores{0, NAN, NAN, NAN};
        const DetectorScores flags = comparison && found_.misalignment
                                         ? detector_scores(found_.bad(), *comparison, request_.region)
                                         : DetectorScores();
        const QString unit = comparison ? " " + qt(comparison->error->unit) : "", why = why_no_comparison();
        const auto why_no_flags = [&](const QString& otherwise) {
            return !comparison ? why : (found_.misalignment ? otherwise : why_no_detection());
        };
        return {
            {tr("Wrong"),
             tr("The bad matching pixel rate: the share of pixels that are missing or differ from the truth. Lower is "
                "better."),
             error.pbmp, percent_text(error.pbmp), why, true},
            {tr("RMSE"), tr("The root mean square error against the truth. Lower is better."), error.rmse,
             number_text(error.rmse, 3) + unit, why, true},
            {tr("MAE"), tr("The mean absolute error against the truth. Lower is better."), error.mae,
             number_text(error.mae, 3) + unit, why, true},
            {tr("Precision"),
             tr("The share of the drawn detector's bad pixels that are truly wrong. Higher is better."),
             flags.precision(), percent_text(flags.precision(), 0), why_no_flags(tr("No pixel is flagged."))},
            {tr("Recall"), tr("The share of the truly wrong pixels that the drawn detector flags. Higher is better."),
             flags.recall(), percent_text(flags.recall(), 0), why_no_flags(tr("No pixel is wrong."))}};
    }

    QString why_no_detection() const {
        return frame_.first().texture ? tr("Only the drawn detector runs while a sequence plays.")
                                      : tr("The detectors need the colour image.");
    }

    QString why_no_comparison() const {
        if (!frame_.truth()) return tr("There is no ground truth.");
        if (&depth_ == frame_.truth().get()) return tr("This is the truth.");
        return found_.comparison ? tr("No pixel that counts has a value in both the map and the truth.")
                                 : capitalised(found_.comparison_failure);
    }

    const ScoreRequest& request_;
    const Frame& frame_;
    const DepthMap& depth_;
    const Assessment& found_;
};

ScoreTable::Cell score_cell(const ScoreEntry& entry, const ScoreEntry* before) {
    if (std::isnan(entry.value)) return {"–", entry.why_not};
    const double change = before && entry.shows_change ? entry.value / before->value - 1 : NAN;
    return {std::isfinite(change) ? "   " + entry.text + QString::asprintf(" (%+.0f %%)", 100 * change) : entry.text};
}

}  // namespace

QString fit_label(Fit fit) {
    return QStringList{LayerScorer::tr("automatic"), LayerScorer::tr("none"), LayerScorer::tr("scale"),
                       LayerScorer::tr("scale and shift")}
        .at(static_cast<int>(fit));
}

ScoreTable score_table(const ScoreRequest& request, const Context& context) {
    ScoreTable table;
    std::map<LayerId, ScoreEntries> scored;
    for (const Layer& layer : request.snapshot->layers) {
        if (!layer.assessment || (layer.id == truth_layer && request.set != ScoreSet::Overview)) continue;
        context.throw_if_stopped();
        const LayerScorer scorer(request, layer);
        ScoreEntries& entries = scored[layer.id];
        using enum Measure;
        switch (request.set) {
            case ScoreSet::Overview:
                entries = scorer.overview();
                break;
            case ScoreSet::Depth:
                entries = scorer.measures({AbsRel, DepthRmse, Silog, Delta1, Delta2, Delta3, BoundaryF1});
                break;
            case ScoreSet::Disparity:
                entries = scorer.measures({Epe, Bad1, Bad2, D1, BoundaryF1});
                break;
            case ScoreSet::Confidence:
                entries = scorer.areas(table.curves.emplace_back(layer.id, scorer.sparsification()).second);
                break;
        }
        const Step* step = request.recipe.step(layer.id);
        const ScoreEntries* before = step && scored.contains(step->input) ? &scored[step->input] : nullptr;
        std::vector<ScoreTable::Cell>& row =
            table.rows.emplace_back(1, ScoreTable::Cell{qt(layer.name), qt(layer.name)});
        table.headings = {{LayerScorer::tr("Layer"),
                           LayerScorer::tr("Changes in brackets are against the layer that it was made from.")}};
        for (size_t i = 0; i < entries.size(); ++i) {
            table.headings.push_back({entries[i].heading, entries[i].help});
            row.push_back(score_cell(entries[i], before ? &before->at(i) : nullptr));
        }
    }
    return table;
}

}  // namespace depthlens::ui
