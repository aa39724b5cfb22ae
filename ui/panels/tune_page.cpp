#include "ui/panels/tune_page.h"

#include <QApplication>
#include <QComboBox>
#include <QHBoxLayout>
#include <QLabel>
#include <QToolButton>

#include "core/studies/tuning/advice.h"
#include "ui/panels/exporter.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/parts.h"
#include "ui/widgets/plot.h"

namespace depthlens::ui {
namespace {

constexpr auto with_truth = "bpr_all,precision,recall";

std::vector<std::string> keys_in(const QComboBox& box) {
    std::vector<std::string> keys;
    for (const QString& key : box.currentData().toString().split(',', Qt::SkipEmptyParts))
        keys.push_back(key.toStdString());
    return keys;
}

QString text_of(const BestSettings& best, const Recipe& recipe) {
    QStringList values;
    for (const auto& [parameter, value] : best.values)
        values << qt(info_of(parameter, recipe).label) + " " + QString::number(value);
    return TunePage::tr("%1. %2: from %3 to %4, on this frame alone.")
        .arg(values.join(", "), qt(best.after.label), percent_text(best.before.value, 1),
             percent_text(best.after.value, 1));
}

}  // namespace

TunePage::TunePage(Document& document, ViewState& view, Exporter& exporter)
    : DrawerPage(document, view),
      owner_(choice_box("tune_owner", tr("Whose options are swept: the drawn detector's, or a result's."), {})),
      option_(choice_box("tune_option", tr("The option that is swept. The others stay as they are."), {})),
      measure_(choice_box("tune_measure", tr("The score that is plotted."), {})),
      layers_(choice_box("tune_layers", tr("The depth maps that get a curve."), {tr("This layer"), tr("All layers")})),
      advise_(flat_button(tr("Suggest W"), {})),
      legend_(new QLabel),
      advice_(hint_label()) {
    legend_->setTextFormat(Qt::RichText);
    legend_->setWordWrap(true);
    advice_->setObjectName("advice");
    advice_->hide();
    auto* row = new QHBoxLayout;
    row->setSpacing(1);
    for (size_t i = 0; i < plots_.size(); ++i) {
        row->addWidget(plots_[i] = new Plot, 1);
        plots_[i]->setObjectName(QString("sweep%1").arg(i));
        plots_[i]->hide_legend();
        plots_[i]->setToolTip(tr("The dashed line is the present value. Click a point to take its value."));
        connect(plots_[i], &Plot::picked, this, [this, i](int, int point) {
            const Sweep sweep = sweeps_.at(i);
            document_.edit(tr("take a value from a curve"),
                           [&](Recipe& recipe) { set_parameter(recipe, sweep.parameter, sweep.values[point]); });
        });
    }
    QVBoxLayout* layout = column_layout(this, 2, 2);
    layout->addLayout(make_choices(exporter));
    layout->addLayout(row, 1);
    layout->addWidget(legend_);
    layout->addWidget(advice_);

    for (JobSlot* slot : {&computing_, &advising_}) document.track(*slot);
    connect(&advising_, &JobSlot::failed, &document, &Document::failed);
    for (const QComboBox* box : {owner_, option_, layers_})
        connect(box, &QComboBox::activated, this, [this] { refresh(); });
    connect(measure_, &QComboBox::activated, this, &TunePage::show_sweeps);
    connect(advise_, &QToolButton::clicked, this, &TunePage::advise);
    connect(&document, &Document::recipe_changed, this, [this] {
        advising_.cancel();
        advice_->hide();
        // A sweep that goes on out of sight may be of a result that has just gone.
        if (!isVisible()) {
            computing_.cancel();
            sweeps_.clear();
            swept_ = {};
        }
        refresh();
    });
    view.inspected.watch(this, [this] { refresh(); });
    after_drag_.setSingleShot(true);
    after_drag_.setInterval(150);
    connect(&after_drag_, &QTimer::timeout, this, [this] { refresh(); });
}

QLayout* TunePage::make_choices(Exporter& exporter) {
    advise_->setObjectName("advise");
    advise_->setAutoRaise(false);
    auto* row = new QHBoxLayout;
    for (QComboBox* box : {owner_, option_, measure_}) row->addWidget(box, 1);
    row->addWidget(layers_);
    row->addWidget(advise_);
    row->addWidget(exporter.chart_button(tr("Sweep"), [this] {
        ChartExport made{sweeps_as_csv(sweeps_)};
        for (const Sweep& sweep : sweeps_) made.charts.push_back(sweep.chart(keys_in(*measure_)));
        return computing_.busy() ? ChartExport() : made;
    }));
    return row;
}

LayerId TunePage::tuned_step() const {
    return owner_->currentData().toString().toStdString();
}

void TunePage::list_choices() {
    const Recipe& recipe = document_.recipe();
    ChoiceItems owners{{qt(recipe.detector->title), ""}};
    for (const Step& step : recipe.steps) {
        if (std::ranges::any_of(step.options.infos(), &OptionInfo::is_numeric))
            owners.emplace_back(qt(recipe.title_of(step)), qt(step.id));
    }
    set_items(*owner_, owners);

    const OptionValues& values = options_in(recipe, tuned_step());
    ChoiceItems options;
    QStringList main_labels, main_keys;
    for (const OptionInfo& info : values.infos()) {
        if (!info.is_numeric()) continue;
        options.emplace_back(qt(info.label), qt(info.key));
        if (info.advanced || main_keys.size() == std::ssize(plots_)) continue;
        main_labels << qt(info.label);
        main_keys << qt(info.key);
    }
    if (main_keys.size() > 1) options.insert(options.begin(), {main_labels.join(", "), main_keys.join(',')});
    set_items(*option_, options);

    layers_->setVisible(tuned_step().empty());
    const bool has_truth = document_.layer(truth_layer) != nullptr;
    advise_->setText(has_truth ? tr("Find the best") : tr("Suggest W"));
    advise_->setToolTip(tooltip_text(
        has_truth ? tr("Search the main options for the settings that agree best with the ground truth, and take them.")
                  : tr("Take W from the steps in this depth map, by the paper's rule.")));
    advise_->setVisible(has_truth || (tuned_step().empty() && recipe.draws_papers_detector()));
}

std::vector<LayerId> TunePage::judged_layers() const {
    if (!tuned_step().empty()) return {tuned_step()};
    std::vector<LayerId> ids;
    for (const Layer* layer : compared_layers(*document_.snapshot())) ids.push_back(layer->id);
    return layers_->currentIndex() == 0 && document_.layer(*view_.inspected) ? std::vector{*view_.inspected} : ids;
}

void TunePage::recompute() {
    list_choices();
    std::vector<Parameter> parameters;
    for (const std::string& key : keys_in(*option_)) parameters.push_back({tuned_step(), key});
    const auto subject = std::tuple(document_.snapshot()->frame, document_.recipe(), parameters, judged_layers());
    if (subject == swept_) return;
    if (parameters != std::get<2>(swept_)) sweeps_.clear();
    show_sweeps();
    // A dragged slider and playback need both cores.
    if (QApplication::mouseButtons() != Qt::NoButton || document_.playing()) {
        computing_.cancel();
        after_drag_.start();
        return;
    }
    const bool moves = std::get<0>(subject) != std::get<0>(swept_);
    swept_ = subject;
    computing_.start([this, parameters, moves, at = document_.shown_request(), layers = judged_layers(),
                      cache = cache_](const JobSlot::Job& job) {
        if (moves) cache->next_frame();
        for (size_t i = 0; i < parameters.size(); ++i) {
            const auto count = static_cast<double>(parameters.size()), done = static_cast<double>(i);
            run_sweep({at, parameters[i], {}, layers}, *cache, job.context.part(done / count, (done + 1) / count),
                      [&](const Sweep& so_far) { job.deliver([this, i, so_far] { take(i, so_far); }); });
        }
    });
}

void TunePage::take(size_t index, const Sweep& sweep) {
    // The later curves belong to the settings before.
    sweeps_.resize(index + 1);
    sweeps_[index] = sweep;
    show_sweeps();
}

void TunePage::show_sweeps() {
    ChoiceItems measures;
    for (const Score& score : sweeps_.empty() ? std::vector<Score>() : sweeps_[0].measures()) {
        measures.emplace_back(qt(score.label), qt(score.key));
        if (score.key == "recall" && tuned_step().empty())
            measures.insert(measures.begin(), {tr("BPR, precision, recall"), with_truth});
    }
    if (!measures.empty()) set_items(*measure_, measures);
    const size_t count = keys_in(*option_).size();
    QString message =
        computing_.busy() || sweeps_.empty() ? tr("Computing…") : tr("This needs a colour image and its depth.");
    if (!sweeps_.empty() && !sweeps_[0].series.empty() && !sweeps_[0].series[0].points[0].failure.empty())
        message = qt(sweeps_[0].series[0].points[0].failure);
    for (size_t i = 0; i < plots_.size(); ++i) {
        plots_[i]->setVisible(i < count);
        Chart chart = i < sweeps_.size() && !measures.empty() ? sweeps_[i].chart(keys_in(*measure_)) : Chart();
        if (!chart.curves.empty())
            chart.x_mark = options_in(document_.recipe(), sweeps_[i].parameter.step).get(sweeps_[i].parameter.key);
        if (i == 0) legend_->setText(legend_text(chart, palette()));
        if (count > 1) chart.y_title.clear();
        plots_[i]->set_data(chart, message);
    }
}

void TunePage::advise() {
    advising_.start([this, at = document_.shown_request(), step = tuned_step(), layers = judged_layers(),
                     cache = cache_](const JobSlot::Job& job) {
        Recipe tuned = at.recipe;
        QString text;
        if (layers.empty()) throw InputError("there is no depth map to tune on");
        if (at.frame->truth()) {
            const BestSettings best = find_best_settings(at, step, layers, *cache, job.context);
            for (const auto& [parameter, value] : best.values) set_parameter(tuned, parameter, value);
            text = text_of(best, tuned);
        } else {
            const DepthPtr depth = content_of(layers[0], at, *cache, job.context).depth;
            const WindowAdvice advice =
                suggest_window(*at.frame, *depth, bpr_option_table().read(tuned.detection()), job.context);
            set_parameter(tuned, {{}, "window"}, advice.window);
            text =
                tr("W is %1: twice the median step of %2 px, and one.").arg(advice.window).arg(advice.step, 0, 'f', 1);
            for (const std::string& remark : advice.remarks) text += " " + qt(remark);
        }
        job.deliver([this, tuned, text] {
            document_.edit(tr("take the advised settings"), [&](Recipe& recipe) { recipe = tuned; });
            advice_->setText(text);
            advice_->show();
        });
    });
}

}  // namespace depthlens::ui
