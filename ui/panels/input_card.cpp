#include "ui/panels/input_card.h"

#include <QGridLayout>
#include <QLabel>
#include <QToolButton>

#include <cmath>

#include "ui/widgets/conversions.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {
namespace {

QString depth_summary(const DepthMap& depth) {
    const DepthEncoding& encoding = depth.encoding;
    const double missing = 1 - 1.0 * cv::countNonZero(depth.valid) / depth.size().area();
    QString text = qt(name_of(encoding.kind));
    if (encoding.kind == DepthKind::Depth)
        text = encoding.scale == 1 ? InputCard::tr("metres")
                                   : InputCard::tr("steps of %1 mm").arg(1000 / encoding.scale, 0, 'g', 4);
    else if (encoding.scale != 1)
        text += QString(" × %1").arg(encoding.scale);
    return InputCard::tr("%1\n%2 missing").arg(text, missing > 0 ? percent_text(missing, 1) : InputCard::tr("none"));
}

QString camera_summary(const View& view) {
    if (view.camera.assumed) return InputCard::tr("assumed");
    if (view.camera.projection == Projection::Equirectangular) return InputCard::tr("panorama");
    return InputCard::tr("f %1 px").arg(view.camera.fx, 0, 'f', 0) +
           (view.is_registered() ? InputCard::tr("\nregistered") : "");
}

QString summary_of(NoteTopic topic, const Document& document) {
    const Frame& frame = *document.snapshot()->frame;
    const View& view = frame.first();
    switch (topic) {
        case NoteTopic::Files: {
            QString text = QString("%1 × %2").arg(frame.size().width).arg(frame.size().height);
            if (!view.texture) text += InputCard::tr("\nno colour");
            if (frame.views.size() > 1) text += InputCard::tr("\n%1 views").arg(frame.views.size());
            return frame.truth() ? text + InputCard::tr("\nwith truth") : text;
        }
        case NoteTopic::Frames:
            return document.frame_count() == 1 ? "1"
                                               : InputCard::tr("%1 at %2 Hz")
                                                     .arg(document.frame_count())
                                                     .arg(document.source()->frames_per_second(), 0, 'g', 3);
        case NoteTopic::Numbers:
            return view.depth ? depth_summary(*view.depth) : InputCard::tr("none");
        case NoteTopic::Camera:
            return camera_summary(view);
    }
    return {};
}

QStringList notes_on(NoteTopic topic, const Frame& frame) {
    QStringList notes;
    for (const std::string& note : frame.notes) {
        const auto known = frame.note_topics.find(note);
        if ((known == frame.note_topics.end() ? NoteTopic::Files : known->second) == topic) notes << qt(note);
    }
    return notes;
}

QStringList doubts_on(NoteTopic topic, const Frame& frame) {
    QStringList doubts;
    for (const Doubt& doubt : frame.doubts) {
        if (topic == NoteTopic::Numbers) doubts << qt(doubt.sentence);
    }
    if (topic == NoteTopic::Camera && frame.first().camera.assumed)
        doubts << InputCard::tr("Shapes in 3D, angles and widths rest on a guess.");
    return doubts;
}

}  // namespace

InputCard::InputCard(const Document& document) : document_(document) {
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(0, 0, 0, 0);
    grid->setVerticalSpacing(1);
    grid->setHorizontalSpacing(4);
    grid->setColumnStretch(1, 1);
    const std::pair<NoteTopic, QString> topics[] = {{NoteTopic::Files, tr("Data")},
                                                    {NoteTopic::Frames, tr("Frames")},
                                                    {NoteTopic::Numbers, tr("Depth")},
                                                    {NoteTopic::Camera, tr("Camera")}};
    for (const auto& [topic, name] : topics) {
        const Row row{topic, fold_button(name, tr("Show why it was read so.")), plain_label(), plain_label(),
                      hint_label()};
        row.name->setObjectName("why_" + name.toLower());
        row.name->setStyleSheet("QToolButton { border: none; }");
        row.value->setObjectName("input_" + name.toLower());
        row.value->setWordWrap(true);
        row.value->setMinimumWidth(60);
        row.mark->setObjectName("doubt_" + name.toLower());
        row.mark->setPixmap(icon(Glyph::Doubt).pixmap(QSize(14, 14), devicePixelRatioF()));
        row.reasons->setObjectName("reasons_" + name.toLower());
        row.reasons->setIndent(14);
        row.reasons->setTextInteractionFlags(Qt::TextSelectableByMouse);
        const int line = grid->rowCount();
        grid->addWidget(row.name, line, 0, Qt::AlignTop);
        row.value->setContentsMargins(0, 1, 0, 0);
        grid->addWidget(row.value, line, 1);
        grid->addWidget(row.mark, line, 2, Qt::AlignTop);
        grid->addWidget(row.reasons, line + 1, 0, 1, 3);
        row.mark->hide();
        row.reasons->hide();
        connect(row.name, &QToolButton::toggled, row.reasons, &QWidget::setVisible);
        rows_.push_back(row);
    }
    connect(&document, &Document::snapshot_changed, this, &InputCard::refresh);
}

void InputCard::refresh() {
    if (std::exchange(shown_, document_.snapshot()->frame) == document_.snapshot()->frame) return;
    for (const Row& row : rows_) {
        const QStringList doubts = doubts_on(row.topic, *shown_), reasons = doubts + notes_on(row.topic, *shown_);
        row.value->setText(summary_of(row.topic, document_));
        row.mark->setVisible(!doubts.isEmpty());
        row.mark->setToolTip(tooltip_text(doubts.join(' ')));
        row.reasons->setText(reasons.isEmpty() ? tr("Nothing had to be guessed.") : reasons.join("\n"));
    }
}

}  // namespace depthlens::ui
