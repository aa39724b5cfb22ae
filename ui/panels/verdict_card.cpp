#include "ui/panels/verdict_card.h"

#include <QHBoxLayout>
#include <QKeyEvent>
#include <QLabel>
#include <QPushButton>
#include <QScrollArea>
#include <QScrollBar>

#include "core/pipeline/remedies.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {

VerdictCard::VerdictCard(Document& document, ViewState& view, const Verdicts& verdicts)
    : document_(document),
      view_(view),
      verdicts_(verdicts),
      subject_(plain_label()),
      headline_(plain_label()),
      context_(hint_label()),
      mend_all_(new QPushButton(tr("Mend all"))),
      findings_(new QScrollArea) {
    subject_->setObjectName("verdict_subject");
    subject_->setForegroundRole(QPalette::PlaceholderText);
    subject_->setWordWrap(true);
    subject_->setMinimumWidth(60);
    headline_->setObjectName("verdict");
    headline_->setWordWrap(true);
    headline_->setToolTip(tooltip_text(
        tr("An estimate, made without a ground truth. Wrong is more than 1 px of disparity, or 5 % of a distance.")));
    context_->setObjectName("verdict_context");
    mend_all_->setObjectName("mend_all");
    mend_all_->setToolTip(tooltip_text(tr("Add every remedy as a step, and compare before and after (Shift+M).")));
    findings_->setObjectName("findings");
    findings_->setWidgetResizable(true);
    findings_->setFrameShape(QFrame::NoFrame);
    findings_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    findings_->setFocusPolicy(Qt::NoFocus);

    auto* top = new QHBoxLayout;
    top->addWidget(subject_, 1);
    top->addWidget(mend_all_);
    QVBoxLayout* layout = column_layout(this, 0, 2);
    layout->setContentsMargins(8, 6, 8, 0);
    layout->addLayout(top);
    layout->addWidget(headline_);
    layout->addWidget(context_);
    layout->addWidget(findings_, 1);

    findings_pace_.setSingleShot(true);
    findings_pace_.setInterval(400);
    connect(&findings_pace_, &QTimer::timeout, this, &VerdictCard::show_findings);
    connect(mend_all_, &QPushButton::clicked, this, &VerdictCard::mend_all);
    connect(&verdicts, &Verdicts::changed, this, &VerdictCard::refresh);
    connect(&document, &Document::snapshot_changed, this, &VerdictCard::refresh);
    connect(&document, &Document::playing_changed, this, &VerdictCard::refresh);
    connect(&document, &Document::opened, this, [this] {
        if (mending_ == Mending::PairedAnew) return;
        mending_ = Mending::No;
        before_pairing_.reset();
    });
    connect(&document, &Document::failed, this, [this] { mending_ = Mending::No; });
    view.finding.watch(this, [this] { show_findings(); });
    view.inspected.follow(this, [this] { refresh(); });
}

QString VerdictCard::context_text(const Verdicts::Entry& entry) const {
    const Layer* layer = document_.layer(*view_.inspected);
    if (!document_.snapshot()) return {};
    if (!layer || !layer->content.depth)
        return layer && layer->pending ? QString() : tr("A verdict needs a depth map.");
    if (!shown_) return qt(entry.failure);
    if (entry.care == Care::Glance) {
        const QString glance = tr("Frame %1, at a glance.").arg(entry.frame);
        if (document_.playing()) return glance + " " + tr("Pause for the full verdict.");
        return layer->assessment || document_.evaluating() ? glance + " " + tr("The full verdict follows.") : glance;
    }
    if (!is_current_ && document_.playing())
        return (verdicts_.keeps_up() ? tr("This is frame %1's. The other frames are still being examined.")
                                     : tr("This is frame %1's. Pause for the one that is shown."))
            .arg(entry.frame);
    QStringList parts{qt(shown_->cannot_tell)};
    LayerId origin = layer->id;
    while (const Step* step = document_.recipe().step(origin)) origin = step->input;
    const VerdictPtr before = before_pairing_ && origin == depth_layer ? before_pairing_ : verdicts_.current(origin);
    if (origin != layer->id && before && before->can_tell())
        parts << tr("Before: %1 wrong, with %2.")
                     .arg(percent_text(before->wrong_share, 0),
                          before->faults() == 1 ? tr("1 fault") : tr("%1 faults").arg(before->faults()));
    if (shown_->faults() == 0 && shown_->cannot_tell.empty() && !shown_->is_sound())
        parts << tr("The errors lie scattered round the depth edges, with no single cause.");
    const Origins* origins = layer->assessment ? layer->assessment->origins.get() : nullptr;
    if (const double filled = origins ? origins->share(Origin::Filled) : 0; filled > 0.02)
        parts << tr("%1 of it is filled in by guess, and cannot be judged.").arg(percent_text(filled, 0));
    else if (shown_->is_sound())
        parts << qt(sound_verdict_caveat);
    if (document_.frame_count() > 1 && !entry.is_pooled) parts << tr("The other frames are still being examined.");
    return parts.join(' ').trimmed();
}

bool VerdictCard::is_live() const {
    return document_.playing() && verdicts_.latest(*view_.inspected).care == Care::Glance;
}

void VerdictCard::refresh() {
    const Layer* layer = document_.layer(*view_.inspected);
    const Verdicts::Entry entry = verdicts_.latest(*view_.inspected);
    const bool is_current = verdicts_.current(*view_.inspected) != nullptr;
    const VerdictPtr verdict = layer && layer->failure.empty() ? entry.verdict : nullptr;
    const bool is_new = shown_ != verdict || is_current_ != is_current;
    shown_ = verdict;
    is_current_ = is_current;

    const bool is_awaited = layer && entry.failure.empty() && (layer->content.depth || layer->pending);
    subject_->setText(layer ? tr("Verdict on: %1").arg(qt(layer->name)) : tr("Verdict"));
    subject_->setToolTip(tooltip_text(subject_->text()));
    QFont large;
    large.setPointSizeF(font().pointSizeF() * 1.15);
    large.setBold(true);
    headline_->setFont(large);
    headline_->setText(
        shown_ ? qt(shown_->headline())
               : (is_awaited ? tr("Examining…") : (document_.snapshot() ? tr("Cannot tell") : tr("Nothing is open"))));
    headline_->setForegroundRole(is_current_ || is_live() ? QPalette::WindowText : QPalette::PlaceholderText);
    context_->setText(context_text(entry));
    context_->setVisible(!context_->text().isEmpty());
    // One height whatever it says, or the sliders below would move under the mouse.
    setFixedHeight(std::clamp(window()->height() * 3 / 10, 9 * fontMetrics().height(), 17 * fontMetrics().height()));
    const bool lags =
        shown_ && std::ranges::any_of(shown_->findings, [](const Finding& one) { return one.remedy.depth_lag != 0; });
    mend_all_->setEnabled(is_current_ && (lags || !shown_->remedies().empty()));
    if (is_new) view_.finding.set(nullptr);
    // Sentences that changed with every frame could not be read.
    if (is_live() && is_new && !findings_pace_.isActive()) findings_pace_.start();
    if (!is_live() && is_new) show_findings();
    if (mending_ == Mending::No || !is_current_ || verdict == before_pairing_) return;
    QMetaObject::invokeMethod(
        this,
        [this] {
            if (mending_ != Mending::No) mend_all();
        },
        Qt::QueuedConnection);
}

QWidget* VerdictCard::make_row(const Finding& finding, int index) {
    const bool is_fault = finding.severity == Severity::Fault, is_picked = view_.finding->get() == &finding;
    auto* row = new QFrame;
    row->setObjectName("finding_" + qt(finding.name()));
    row->setProperty("index", index);
    row->setFocusPolicy(Qt::TabFocus);
    if (is_current_) row->setCursor(Qt::PointingHandCursor);
    row->setAccessibleName((is_fault ? tr("Fault: %1") : tr("Note: %1")).arg(qt(finding.sentence)));
    row->setToolTip(
        tooltip_text(tr("%1 %2 %3")
                         .arg(qt(finding.cause), qt(finding.remedy.advice),
                              is_current_ ? tr("Click to see where it is.") : tr("Pause to see where it is."))));
    row->setStyleSheet(QString("#%1 { border-left: 3px solid %2; background: rgba(128, 128, 128, %3); } #%1:hover, "
                               "#%1:focus { background: rgba(128, 128, 128, 60); }")
                           .arg(row->objectName(), is_fault ? "#d55e00" : "#999999", is_picked ? "60" : "18"));
    row->installEventFilter(this);

    auto* grid = new QGridLayout(row);
    grid->setContentsMargins(8, 2, 2, 2);
    grid->setVerticalSpacing(0);
    grid->setColumnStretch(0, 1);
    QLabel* sentence = plain_label(is_fault ? qt(finding.sentence) : tr("Note: %1").arg(qt(finding.sentence)));
    sentence->setWordWrap(true);
    grid->addWidget(sentence, 0, 0);
    if (is_picked || index == 0)
        grid->addWidget(hint_label(qt(finding.cause) + (is_picked ? " " + qt(finding.remedy.advice) : "")), 1, 0, 1, 2);
    if (finding.remedy.action.empty()) return row;
    auto* button = new QPushButton(qt(finding.remedy.action));
    button->setObjectName("remedy_" + qt(finding.name()));
    button->setToolTip(tooltip_text(qt(finding.remedy.advice)));
    connect(
        button, &QPushButton::clicked, this, [this, remedy = finding.remedy] { apply(remedy); }, Qt::QueuedConnection);
    grid->addWidget(button, 0, 1, Qt::AlignTop);
    return row;
}

void VerdictCard::show_findings() {
    const QWidget* focused = window()->focusWidget();
    const QString focus_name = focused && findings_->isAncestorOf(focused) ? focused->objectName() : QString();
    const int scrolled = findings_->verticalScrollBar()->value();
    auto* list = new QWidget;
    QVBoxLayout* rows = column_layout(list, 0, 3);
    for (int i = 0; shown_ && i < std::ssize(shown_->findings); ++i) rows->addWidget(make_row(shown_->findings[i], i));
    rows->addStretch();
    list->setEnabled(is_current_ || is_live());
    for (QPushButton* remedy : list->findChildren<QPushButton*>()) remedy->setEnabled(is_current_);
    // A row may be handling the click that led here.
    if (QWidget* old = findings_->takeWidget()) old->deleteLater();
    findings_->setWidget(list);
    findings_->verticalScrollBar()->setValue(scrolled);
    if (auto* same = focus_name.isEmpty() ? nullptr : list->findChild<QWidget*>(focus_name)) same->setFocus();
}

bool VerdictCard::eventFilter(QObject* watched, QEvent* event) {
    const int key = event->type() == QEvent::KeyPress ? static_cast<QKeyEvent*>(event)->key() : 0;
    if (event->type() != QEvent::MouseButtonRelease && key != Qt::Key_Return && key != Qt::Key_Space) return false;
    toggle(watched->property("index").toInt());
    return true;
}

void VerdictCard::toggle(int index) {
    if (!is_current_ || index >= std::ssize(shown_->findings)) return;
    const std::shared_ptr<const Finding> finding(shown_, &shown_->findings[index]);
    if (*view_.finding == finding) {
        view_.finding.set(nullptr);
        view_.framing.set({});
        return;
    }
    view_.finding.set(finding);
    const double width = document_.snapshot()->frame->size().width;
    emit example_wanted(finding->example,
                        std::max(width / 3, finding->kind == FindingKind::Offset ? 8 * finding->size : 0));
}

void VerdictCard::show_next_finding() {
    if (!is_current_ || shown_->findings.empty()) return;
    const std::vector<Finding>& findings = shown_->findings;
    const auto marked =
        std::ranges::find_if(findings, [this](const Finding& one) { return &one == view_.finding->get(); });
    toggle(marked == findings.end() ? 0
                                    : static_cast<int>(std::min(marked + 1, findings.end() - 1) - findings.begin()));
}

void VerdictCard::show_result(const LayerId& before, const LayerId& after) {
    view_.finding.set(nullptr);
    view_.show_side_by_side(before, after);
    view_.inspected.set(after);
    emit step_added(*document_.recipe().step(after)->method);
}

void VerdictCard::apply(const Remedy& remedy) {
    if (remedy.depth_lag != 0) {
        InputSpec spec = document_.spec();
        spec.depth_lag += remedy.depth_lag;
        document_.open(spec, document_.wanted_frame());
        return;
    }
    const LayerId before = *view_.inspected;
    LayerId after;
    document_.edit(tr("mend a finding"), [&](Recipe& recipe) { after = mend(recipe, before, remedy); });
    // A move is easiest to see under the wipe.
    if (method_named(remedy.method).group == MethodGroup::Align) view_.compare_mode.set(CompareMode::Wipe);
    show_result(before, after);
}

void VerdictCard::mend_all() {
    const bool is_final = is_current_ && (document_.frame_count() == 1 || verdicts_.latest(*view_.inspected).is_pooled);
    if (!is_final) {
        // The other frames may yet show a lag, which comes first.
        const Layer* layer = document_.layer(*view_.inspected);
        if (mending_ == Mending::No && !document_.playing() && layer && layer->content.depth) mending_ = Mending::Waits;
        return;
    }
    const auto lag = std::ranges::find(shown_->findings, FindingKind::Lag, &Finding::kind);
    if (std::exchange(mending_, Mending::No) != Mending::PairedAnew && lag != shown_->findings.end() &&
        lag->remedy.depth_lag != 0) {
        mending_ = Mending::PairedAnew;
        before_pairing_ = shown_;
        apply(lag->remedy);
        return;
    }
    const LayerId before = *view_.inspected;
    LayerId after = before;
    document_.edit(tr("mend all"), [&](Recipe& recipe) { after = depthlens::mend_all(recipe, before, *shown_); });
    if (after != before) show_result(before, after);
}

}  // namespace depthlens::ui
