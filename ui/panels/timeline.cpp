#include "ui/panels/timeline.h"

#include <QAction>
#include <QComboBox>
#include <QHBoxLayout>
#include <QLabel>
#include <QPainter>
#include <QToolButton>

#include "ui/panels/timeline_curves.h"
#include "ui/views/timeline_strip.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {
namespace {

QIcon shapes_icon(const QList<QPolygonF>& shapes) {
    return drawn_icon([shapes](QPainter& painter) {
        painter.setBrush(painter.pen().color());
        for (const QPolygonF& shape : shapes) painter.drawPolygon(shape);
    });
}

QPolygonF triangle(double base, double tip, double half_height = 4) {
    return QPolygonF({{base, 8 - half_height}, {tip, 8}, {base, 8 + half_height}});
}

QPolygonF bar(double left, double width) {
    return QRectF(left, 3.5, width, 9);
}

QIcon loop_icon() {
    return drawn_icon([](QPainter& painter) {
        painter.drawArc(QRectF(3, 3, 10, 10), 50 * 16, 290 * 16);
        painter.drawPolyline(QPolygonF({{11, 1.5}, {11.7, 4.5}, {8.6, 5}}));
    });
}

}  // namespace

Timeline::Timeline(Document& document)
    : document_(document),
      scores_(document),
      position_(plain_label()),
      plotted_(new QComboBox),
      strip_(new TimelineStrip) {
    make_actions();
    strip_->setObjectName("timeline");
    position_->setObjectName("position");
    position_->setFixedWidth(fontMetrics().horizontalAdvance(" 0000 / 0000"));
    plotted_->setObjectName("plotted");
    connect(plotted_, &QComboBox::activated, this, [this] {
        scores_.set_with_verdicts(plotted_->currentText() == qt(wrong_share_label) ||
                                  plotted_->currentText() == "Faults");
    });
    plotted_->setToolTip(tr("The score that is plotted over time."));
    plotted_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);

    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(8, 2, 8, 0);
    row->setSpacing(2);
    for (QAction* action : actions().mid(0, 4)) {
        QToolButton* button = flat_button({}, {});
        button->setDefaultAction(action);
        row->addWidget(button);
    }
    row->addWidget(position_);
    row->addWidget(strip_, 1);
    row->addSpacing(4);
    plotted_->setMinimumContentsLength(14);
    row->addWidget(plotted_);
    hide();

    clock_.setTimerType(Qt::PreciseTimer);
    redraw_.setSingleShot(true);
    redraw_.setInterval(120);
    connect(&clock_, &QTimer::timeout, this, [this] {
        frames_due_ = std::min(frames_due_ + 1, 4);  // a short delay is made up for
        play_next();
    });
    connect(&document, &Document::busy_changed, this, &Timeline::play_next);
    connect(&redraw_, &QTimer::timeout, this, &Timeline::show_scores);
    connect(&scores_, &SequenceScores::changed, this, [this] {
        if (!redraw_.isActive()) redraw_.start();
    });
    connect(plotted_, &QComboBox::activated, this, &Timeline::show_scores);
    connect(strip_, &QAbstractSlider::valueChanged, &document, &Document::go_to);
    connect(&document, &Document::frame_wanted, this, &Timeline::show_position);
    connect(&document, &Document::snapshot_changed, this, &Timeline::show_position);
    connect(&document, &Document::source_changed, this, [this] {
        gaps_.clear();
        for (int i = 0; i < document_.frame_count(); ++i) {
            if (const std::string gap = document_.source()->info(i).gap; !gap.empty()) gaps_.emplace_back(i, qt(gap));
        }
        setVisible(document_.frame_count() > 1);
        show_position();
        show_scores();
    });
}

void Timeline::make_actions() {
    const auto add = [this](const QIcon& icon, const QString& text, const char* shortcut, const auto& act) {
        QAction* action = addAction(icon, text, QKeySequence(shortcut), this, act);
        action->setToolTip(QString("%1 (%2)").arg(text, action->shortcut().toString(QKeySequence::NativeText)));
        return action;
    };
    const auto step = [this](int by) {
        document_.set_playing(false);
        document_.go_to(document_.wanted_frame() + by);
    };
    const QIcon play_icon = shapes_icon({triangle(4.5, 13, 5)}), pause_icon = shapes_icon({bar(4.5, 2), bar(9.5, 2)});
    add(shapes_icon({bar(4, 0.5), triangle(12, 6)}), tr("Previous frame"), ",", [=] { step(-1); });
    play_ = add(play_icon, tr("Play or pause"), "K", [this] {
        if (!document_.playing() && document_.wanted_frame() + 1 == document_.frame_count()) document_.go_to(0);
        document_.set_playing(!document_.playing() && document_.frame_count() > 1);
    });

    add(shapes_icon({triangle(4, 10), bar(11.5, 0.5)}), tr("Next frame"), ".", [=] { step(1); });
    loop_ = add(loop_icon(), tr("Loop"), "Shift+K", [] {});
    loop_->setCheckable(true);
    loop_->setChecked(true);
    add({}, tr("First frame"), "Ctrl+Home", [=, this] { step(-document_.frame_count()); });
    add({}, tr("Last frame"), "Ctrl+End", [=, this] { step(document_.frame_count()); });
    connect(&document_, &Document::playing_changed, this, [=, this] {
        play_->setIcon(document_.playing() ? pause_icon : play_icon);
        document_.playing() ? clock_.start(static_cast<int>(1000 / document_.source()->frames_per_second()))
                            : clock_.stop();
        frames_due_ = 0;
    });
}

// No frame is skipped: a slow machine plays slowly.
void Timeline::play_next() {
    if (frames_due_ == 0 || document_.evaluating()) return;
    --frames_due_;
    const int next = document_.wanted_frame() + 1;
    next < document_.frame_count() || loop_->isChecked() ? document_.go_to(next % document_.frame_count())
                                                         : document_.set_playing(false);
}

void Timeline::show_position() {
    const int index = document_.wanted_frame();
    const QSignalBlocker quiet(strip_);
    strip_->setRange(0, document_.frame_count() - 1);
    strip_->setValue(index);
    position_->setText(QString(" %1 / %2").arg(index).arg(document_.frame_count() - 1));
    position_->setToolTip(
        tooltip_text(tr("The frame, counted from 0.") + "\n" + qt(document_.source()->info(index).name)));
}

void Timeline::show_scores() {
    const std::vector<FrameScores>& frames = scores_.frames();
    const QStringList choices = plot_choices(frames);
    if (!choices.isEmpty()) {
        // A method's figures are what the user ran it for, so they take the plot when they first appear.
        const auto is_new = [this](const QString& choice) {
            return choice.endsWith(all_figures) && plotted_->findText(choice) < 0;
        };
        const auto newcomer = std::ranges::find_if(choices, is_new);
        set_items(*plotted_, choices);
        if (newcomer != choices.end()) plotted_->setCurrentText(*newcomer);
    }
    const TimelineCurves plotted = curves_for(frames, plotted_->currentText());
    strip_->set_curves(plotted.curves, plotted.are_shares ? " %" : "", plotted.are_mixed);

    std::vector<TimelineStrip::Mark> marks;
    for (int frame = 0; frame < std::ssize(frames); ++frame) {
        if (!frames[frame].failure.empty()) marks.push_back({1.0 * frame, qt(frames[frame].failure)});
    }
    for (const auto& [frame, text] : gaps_) marks.push_back({frame - 0.5, text});
    strip_->set_marks(marks);
}

}  // namespace depthlens::ui
