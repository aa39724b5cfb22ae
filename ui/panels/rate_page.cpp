#include "ui/panels/rate_page.h"

#include <QComboBox>
#include <QHBoxLayout>
#include <QLabel>
#include <QLineEdit>

#include <QRegularExpression>
#include <QToolButton>
#include <QTreeWidget>

#include "core/pipeline/catalogue.h"
#include "core/pipeline/open_input.h"
#include "core/studies/rate/denoising_rate_study.h"
#include "core/studies/rate/multiview_rate_study.h"

#include "core/io/sources/frame_list.h"
#include "ui/panels/exporter.h"
#include "ui/panels/method_panel.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/parts.h"
#include "ui/widgets/plot.h"

namespace depthlens::ui {
namespace {

std::vector<int> qps_in(const QString& text) {
    std::vector<double> numbers;
    for (const QString& part : text.split(QRegularExpression("[,; ]+"), Qt::SkipEmptyParts)) {
        bool readable = false;
        const double number = part.toDouble(&readable);
        numbers.push_back(readable ? number : NAN);
    }
    return qps_from(numbers);
}

/// Where a QP lies on a curve, if it is within the curve's.
std::optional<cv::Point2d> point_at(int qp, const RateCurve& curve, const Curve& drawn) {
    for (size_t i = 0; i < curve.points.size(); ++i) {
        if (curve.points[i].qp == qp) return drawn.points[i];
        if (i == 0 || curve.points[i].qp < qp || curve.points[i - 1].qp > qp) continue;
        const double share = 1.0 * (qp - curve.points[i - 1].qp) / (curve.points[i].qp - curve.points[i - 1].qp);
        return drawn.points[i - 1] + share * (drawn.points[i] - drawn.points[i - 1]);
    }
    return std::nullopt;
}

QString signed_text(double value, int decimals, const char* unit) {
    return std::isnan(value) ? "–" : QString::asprintf("%+.*f%s", decimals, value, unit);
}

}  // namespace

RatePage::RatePage(Document& document, ViewState& view, MethodPanel& coding, Exporter& exporter)
    : DrawerPage(document, view),
      coding_(coding),
      kind_(choice_box("rate_kind",
                       tr("Depth alone, as set in the Code tab; all views with the multiview codec, tool by tool; "
                          "or depth from stereo, with and without denoising."),
                       {tr("Coded depth"), tr("Multiview codec"), tr("Denoising")})),
      frames_(choice_box("rate_frames", tr("The frames that are coded."),
                         {tr("This frame"), tr("16 frames"), tr("All frames")})),
      metric_(choice_box("rate_metric", tr("The score that is plotted."), {})),
      qps_(new QLineEdit("25, 31, 37, 43, 49")),
      resume_(flat_button(tr("Run again"), tr("These curves were cancelled before they were complete."))),
      plot_(new Plot),
      gains_(plain_table({tr("Against the first"), tr("Rate"), tr("Quality")},
                         {"", tr("Bjøntegaard's rate difference at equal quality. Negative is a saving."),
                          tr("Bjøntegaard's quality difference at equal rate.")})) {
    plot_->setObjectName("rate_plot");
    plot_->hide_legend();
    gains_->setObjectName("gains");
    gains_->setSelectionMode(QAbstractItemView::NoSelection);
    auto* results = new QHBoxLayout;
    results->addWidget(plot_, 5);
    results->addWidget(gains_, 4);
    QVBoxLayout* layout = column_layout(this, 2, 2);
    layout->addLayout(make_choices(exporter));
    layout->addLayout(results, 1);

    document.track(computing_);
    connect(kind_, &QComboBox::activated, this, [this](int index) {
        // One frame shows nothing of steadiness.
        if (static_cast<Kind>(index) == Kind::Denoising && frames_->currentIndex() == 0) frames_->setCurrentIndex(1);
    });
    for (const QComboBox* box : {kind_, frames_}) connect(box, &QComboBox::activated, this, [this] { refresh(); });
    connect(qps_, &QLineEdit::editingFinished, this, [this] { refresh(); });
    connect(&coding, &MethodPanel::step_shown, this, [this] { refresh(); });
    connect(metric_, &QComboBox::activated, this, &RatePage::show_study);
    connect(plot_, &Plot::picked, this, &RatePage::take_point);
    connect(&computing_, &JobSlot::busy_changed, this, &RatePage::show_study);
    connect(resume_, &QToolButton::clicked, this, [this] { start(shown_coding()); });
}

QLayout* RatePage::make_choices(Exporter& exporter) {
    qps_->setObjectName("qps");
    qps_->setToolTip(tr("The QPs to code at."));
    qps_->setAccessibleName(tr("QPs"));
    QToolButton* save = exporter.chart_button(tr("Rate-distortion"), [this] {
        return complete_ ? ChartExport{study_.csv(), study_.charts()} : ChartExport();
    });
    auto* row = new QHBoxLayout;
    for (QWidget* widget :
         std::initializer_list<QWidget*>{kind_, frames_, metric_, plain_label(tr("QPs")), qps_, resume_, save})
        row->addWidget(widget, widget == metric_ ? 3 : (widget == qps_ ? 2 : 0));
    return row;
}

DepthCodingOptions RatePage::shown_coding() const {
    const Step step = coding_.shown_step();
    try {
        if (step.method->group == MethodGroup::Code) return read_depth_coding(step.options);
    } catch (const InputError&) {
        // The Code tab says what is wrong with its vector.
    }
    return {};
}

Step RatePage::shown_stereo() const {
    const std::vector<const Step*> steps = document_.recipe().live_steps(MethodGroup::Stereo);
    const Method* usual = methods_of(MethodGroup::Stereo).front();
    Step step = steps.empty() ? Step{.method = usual, .options = usual->defaults} : *steps.front();
    step.options.parse("denoise", "none");  // each curve has its own
    return step;
}

FrameRange RatePage::chosen_frames() const {
    if (frames_->currentIndex() == 2) return {};
    const int length = frames_->currentIndex() == 0 ? 1 : 16, first = document_.snapshot()->index / length * length;
    return {first, std::min(first + length, document_.frame_count()) - 1};
}

void RatePage::recompute() {
    if (document_.playing()) return;
    frames_->setVisible(document_.frame_count() > 1);
    // The QP and the two switches only choose a place on the curves.
    DepthCodingOptions coding = shown_coding();
    coding =
        CodingVariant{true, coding.filter == PostFilter::None ? PostFilter::Tsf3 : coding.filter}.applied_to(coding);
    coding.qp = 0;
    Subject now{document_.source(), chosen_frames(), static_cast<Kind>(kind_->currentIndex()), qps_->text()};
    if (now.kind == Kind::CodedDepth)
        now.settings = {depth_coding_option_table().values(coding), document_.recipe().detection()};
    if (now.kind == Kind::Denoising)
        now.settings = {depth_coding_option_table().values({.standard = coding.standard, .period = coding.period}),
                        shown_stereo().options};
    const auto parts = [](const Subject& s) {
        return std::tuple(s.source.lock(), s.frames, s.kind, s.qps, s.settings);
    };
    if (parts(now) != parts(std::exchange(subject_, now))) start(coding);
    show_study();
}

void RatePage::start(const DepthCodingOptions& coding) {
    study_ = {};
    complete_ = false;
    message_ = subject_.kind == Kind::Denoising ? tr("Estimating and coding…") : tr("Coding…");
    const PostFilter filter = coding.filter == PostFilter::None ? PostFilter::Tsf3 : coding.filter;
    DepthStudyRequest request{.coding = coding,
                              .detection = bpr_option_table().read(document_.recipe().detection()),
                              .variants = {{}, {.nonlinear = true}, {.filter = filter}, {true, filter}}};
    computing_.start([this, request, subject = subject_, stereo = shown_stereo(),
                      whole = document_.sequence_request().source](const JobSlot::Job& job) mutable {
        const auto deliver = [&](const RateStudy& study, bool complete, const QString& message) {
            job.deliver([this, study, complete, message] {
                std::tie(study_, complete_, message_) = std::tie(study, complete, message);
                show_study();
            });
        };
        const auto so_far = [&](const RateStudy& study) { deliver(study, false, {}); };
        try {
            const FrameSourcePtr source = some_frames(whole, subject.frames);
            request.qps = qps_in(subject.qps);
            if (subject.kind == Kind::CodedDepth)
                deliver(study_depth_coding(*source, request, job.context, so_far), true, {});
            else if (subject.kind == Kind::Multiview)
                deliver(study_multiview_coding(*source, {.qps = request.qps}, job.context, so_far), true, {});
            else
                deliver(study_denoising(source, {stereo, request.coding, request.qps}, job.context, so_far), true, {});
        } catch (const InputError& error) {
            deliver({}, true, error.what());
        }
    });
}

void RatePage::show_study() {
    const bool cancelled = !complete_ && !computing_.busy();
    resume_->setVisible(cancelled);
    const std::vector<RateMetricInfo> metrics = study_.metrics();
    gains_->setVisible(!metrics.empty());
    if (metrics.empty()) {
        plot_->set_data({}, cancelled ? tr("Cancelled.") : message_);
        return;
    }
    QStringList labels;
    for (const RateMetricInfo& info : metrics) labels << qt(info.label);
    set_items(*metric_, labels);
    const RateMetricInfo& shown = metrics[std::max(0, metric_->currentIndex())];
    metric_->setToolTip(tooltip_text(qt(shown.help)));

    Chart chart = study_.chart(shown.metric);
    chart.y_title = shown.is_psnr ? "PSNR in dB" : shown.label;
    const DepthCodingOptions coding = shown_coding();
    for (size_t i = 0; i < study_.curves.size(); ++i) {
        if (study_.curves[i].key != CodingVariant{coding.law != DepthLaw::Linear, coding.filter}.key()) continue;
        if (const auto now = point_at(coding.qp, study_.curves[i], chart.curves[i])) chart.marks.push_back(*now);
    }
    plot_->set_data(chart);
    QStringList hints{subject_.kind != Kind::CodedDepth
                          ? QString()
                          : tr("The ring is the Code tab's setting. Click a point to take its QP and switches.")};
    for (const std::string& remark : study_.remarks) hints << qt(remark);
    plot_->setToolTip(tooltip_text(hints.join(' ').trimmed()));
    show_gains(shown);
}

void RatePage::show_gains(const RateMetricInfo& metric) {
    QList<QStringList> rows;
    for (const RateCurve& curve : study_.curves) {
        const RateGain gain = study_.gain_of(curve, metric.metric);
        rows << QStringList{qt(curve.name)};
        if (&curve == study_.curves.data() || !complete_) continue;
        rows.back() << signed_text(100 * gain.rate, 1, " %")
                    << signed_text(metric.shown_as * gain.quality, 2, metric.is_psnr ? " dB" : "");
    }
    set_rows(*gains_, rows);
    for (int i = 0; i < rows.size(); ++i)
        gains_->topLevelItem(i)->setData(0, Qt::DecorationRole, series_colour(i, palette()));
}

void RatePage::take_point(int curve, int point) {
    if (subject_.kind != Kind::CodedDepth) return;
    DepthCodingOptions coding = CodingVariant::named(study_.curves[curve].key).applied_to(shown_coding());
    coding.qp = study_.curves[curve].points[point].qp;
    coding_.run({.method = &method_named("code"), .options = depth_coding_option_table().values(coding)});
}

}  // namespace depthlens::ui
