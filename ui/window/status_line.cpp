#include "ui/window/status_line.h"

#include <QHBoxLayout>
#include <QLabel>
#include <QProgressBar>
#include <QToolButton>

#include "core/data/origin.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {
namespace {

QString with_unit(double value, std::string_view unit) {
    return number_text(value) + (unit.empty() ? "" : " " + qt(unit));
}

QString reading_of(const Layer& layer, cv::Point pixel) {
    const LayerContent& content = layer.content;
    if (content.picture) {
        const cv::Vec3b colour = (*content.picture)(pixel);
        return QString("rgb %1 %2 %3").arg(colour[2]).arg(colour[1]).arg(colour[0]);
    }
    if (content.is_origin_map()) return qt(name_of(origin_at(*content.map, pixel)));
    if (content.map) return with_unit(content.map->values(pixel), content.map->unit);
    const DepthMap& depth = *content.depth;
    if (!depth.valid(pixel)) return StatusLine::tr("missing");
    QString text = with_unit(depth.value_at(pixel), unit_of(depth.encoding.kind));
    const bool is_from_file = layer.id == depth_layer || layer.id == truth_layer;
    if (is_from_file && depth.encoding.scale != 1) text.prepend(number_text(depth.stored(pixel), 5) + " = ");
    if (layer.assessment && layer.assessment->origins)
        text += ", " + qt(name_of(origin_at(*layer.assessment->origins->map, pixel)));
    return layer.assessment && layer.assessment->misalignment && layer.assessment->bad()(pixel)
               ? text + StatusLine::tr(" (bad)")
               : text;
}

}  // namespace

StatusLine::StatusLine(Document& document, ViewState& view)
    : document_(document),
      view_(view),
      probe_(plain_label()),
      hint_(plain_label()),
      timing_(plain_label()),
      progress_(new QProgressBar),
      cancel_(flat_button(tr("Cancel"), tr("Stop this work (Esc)."))) {
    setSizeGripEnabled(false);
    probe_->setObjectName("probe");
    probe_->setIndent(6);
    probe_->setMinimumWidth(1);
    hint_->setObjectName("hint");
    hint_->setIndent(6);
    hint_->setForegroundRole(QPalette::PlaceholderText);
    hint_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    timing_->setMinimumHeight(cancel_->sizeHint().height());
    timing_->setToolTip(tr("The picture's size, and how long the last result took to compute."));
    progress_->setFixedWidth(140);
    auto* words = new QWidget;
    auto* row = new QHBoxLayout(words);
    row->setContentsMargins(0, 0, 0, 0);
    row->addWidget(probe_);
    row->addWidget(hint_, 1);
    words->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    addWidget(words, 1);
    addPermanentWidget(progress_);
    addPermanentWidget(cancel_);
    addPermanentWidget(timing_);
    show_busy(false);

    long_work_.setSingleShot(true);
    long_work_.setInterval(300);
    connect(&long_work_, &QTimer::timeout, this, [this] { show_busy(true); });
    connect(cancel_, &QToolButton::clicked, &document, &Document::cancel);
    connect(&document, &Document::progressed, this, [this](double done) { progress_->setValue(qRound(100 * done)); });
    connect(&document, &Document::busy_changed, this,
            [this] { document_.busy() ? long_work_.start() : show_busy(false); });
    connect(&document, &Document::snapshot_changed, this, [this] {
        const Snapshot& snapshot = *document_.snapshot();
        const cv::Size size = snapshot.frame->size();
        timing_->setText(tr("%1 × %2    %3 ms ").arg(size.width).arg(size.height).arg(snapshot.elapsed_ms, 0, 'f', 0));
        show_probe();
    });
    view.hint.watch(this, [this] { show_probe(); });
    view.cursor.follow(this, [this] {
        clearMessage();
        show_probe();
    });
}

void StatusLine::show_busy(bool busy) {
    long_work_.stop();
    progress_->setVisible(busy);
    cancel_->setVisible(busy);
}

void StatusLine::show_probe() {
    const QString values = probe_text(document_, view_);
    probe_->setText(values);
    probe_->setVisible(!values.isEmpty());
    hint_->setAlignment(Qt::AlignVCenter | (values.isEmpty() ? Qt::AlignLeft : Qt::AlignRight));
    const QString hint = !document_.snapshot()
                             ? tr("Drop a colour image and its depth, a folder or a recording to open it.")
                             : *view_.hint;
    // The values come first where there is no room for both.
    hint_->setText(hint);
    hint_->setVisible(fontMetrics().horizontalAdvance(values + hint) + timing_->width() + 60 < width() ||
                      values.isEmpty());
}

QString probe_text(const Document& document, const ViewState& view) {
    const SnapshotPtr& snapshot = document.snapshot();
    if (!snapshot || !*view.cursor || !cv::Rect({}, snapshot->frame->size()).contains(**view.cursor)) return {};
    const cv::Point pixel = **view.cursor;
    QString text = QString("x %1  y %2").arg(pixel.x).arg(pixel.y);
    for (const Layer& layer : snapshot->layers) {
        const auto shows_it = [&](const PaneState& pane) { return pane.layer == layer.id; };
        const bool in_view = std::any_of(view.panes->begin(), view.panes->begin() + *view.pane_count, shows_it);
        const bool is_input = layer.id == texture_layer || layer.id == depth_layer || layer.id == truth_layer;
        if ((!in_view && !is_input) || !cv::Rect({}, layer.content.size()).contains(pixel)) continue;
        text += "      " + (layer.id == texture_layer ? "" : qt(snapshot->full_name(layer)) + " ") +
                reading_of(layer, pixel);
    }
    return text;
}

}  // namespace depthlens::ui
