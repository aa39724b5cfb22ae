#include "ui/dialogs/input_dialog.h"

#include <QDialogButtonBox>
#include <QGridLayout>
#include <QLabel>
#include <QPushButton>

#include "core/pipeline/open_input.h"
#include "ui/dialogs/input_form.h"
#include "ui/views/image_view.h"
#include "ui/views/legend_bar.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {
namespace {

Shown shown_of(const LayerContent& content) {
    return content.empty() ? Shown() : shown_in_colour(content, scale_for(content, Layout().depth_colours));
}

}  // namespace

InputDialog::InputDialog(const InputSpec& spec, QWidget* parent)
    : QDialog(parent),
      form_(new InputForm(spec)),
      texture_(new ImageView(view_)),
      depth_(new ImageView(view_)),
      legend_(new LegendBar),
      notes_(hint_label()) {
    setWindowTitle(tr("Input settings"));
    notes_->setObjectName("preview_notes");
    notes_->setAlignment(Qt::AlignTop);
    notes_->setForegroundRole(QPalette::WindowText);
    notes_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    texture_->set_placeholder(tr("No texture"));
    depth_->set_placeholder(tr("No depth"));
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Open | QDialogButtonBox::Cancel);
    open_ = buttons->button(QDialogButtonBox::Open);
    open_->setObjectName("open");

    auto* grid = new QGridLayout(this);
    grid->addWidget(scrolling(form_), 0, 0, 3, 1);
    grid->addWidget(texture_, 0, 1);
    grid->addWidget(depth_, 0, 2);
    grid->addWidget(legend_, 1, 2);
    grid->addWidget(scrolling(notes_), 2, 1, 1, 2);
    grid->addWidget(buttons, 3, 0, 1, 3);
    for (const auto& [column, stretch] : {std::pair(0, 5), {1, 3}, {2, 3}}) grid->setColumnStretch(column, stretch);
    grid->setRowStretch(0, 1);
    grid->setRowStretch(2, 1);
    resize(80 * fontMetrics().height(), std::min(48 * fontMetrics().height(), parent->height() - 20));

    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(form_, &InputForm::changed, this, &InputDialog::preview);
    connect(&previewing_, &JobSlot::failed, this, &InputDialog::show_failure);
    preview();
}

// The views refer to the view state, so they must go first.
InputDialog::~InputDialog() {
    delete texture_;
    delete depth_;
}

void InputDialog::preview() {
    open_->setEnabled(false);
    try {
        previewing_.start([this, spec = form_->spec()](const JobSlot::Job& job) {
            // A wrong stream may be why it does not open, so they are offered first.
            const std::vector<StreamOffer> offers = stream_offers(spec);
            job.deliver([this, offers] { form_->show_streams(offers); });
            const FrameSourcePtr source = open_input(spec);
            const FramePtr frame = first_readable_frame(*source, job.context);
            QStringList notes{
                tr("%1 × %2 pixels, %3")
                    .arg(frame->size().width)
                    .arg(frame->size().height)
                    .arg(source->frame_count() == 1 ? tr("one frame.") : tr("%1 frames.").arg(source->frame_count()))};
            for (const std::string& note : frame->notes) notes << qt(note);
            if (frame->first().camera.assumed) notes << tr("The camera is assumed.");
            job.deliver([=, this, texture = shown_of({.picture = frame->first().texture}),
                         depth = shown_of({.depth = frame->first().depth})] {
                spec_ = spec;
                texture_->show_layers(texture, {});
                depth_->show_layers(depth, {});
                legend_->set_legend({}, frame->first().depth ? std::optional(depth.scale) : std::nullopt);
                notes_->setStyleSheet({});
                notes_->setText(notes.join('\n'));
                form_->show_guesses(*frame);
                open_->setEnabled(true);
            });
        });
    } catch (const InputError& error) {
        previewing_.cancel();
        show_failure(error.what());
    }
}

void InputDialog::show_failure(const QString& message) {
    texture_->show_layers({}, {});
    depth_->show_layers({}, {});
    legend_->set_legend({}, {});
    notes_->setStyleSheet("background: rgba(220, 70, 50, 50); padding: 8px");
    notes_->setText(message);
}

}  // namespace depthlens::ui
