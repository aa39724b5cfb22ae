#include "ui/dialogs/figure_dialog.h"

#include <QAbstractSpinBox>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QHBoxLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QScreen>

#include <algorithm>

#include "core/methods/diagnosis/verdict.h"
#include "core/studies/figure/figure_command.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/figure_printer.h"
#include "ui/widgets/options_form.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {
namespace {

enum class Inset { None, InView, Rectangle, Finding };

std::vector<double> numbers_of(const cv::Rect2d& area) {
    return area.empty() ? std::vector<double>() : std::vector{area.x, area.y, area.width, area.height};
}

cv::Rect area_of(Inset inset, const FigureSubject& subject) {
    if (inset == Inset::InView) return subject.in_view;
    if (inset == Inset::Rectangle) return subject.rectangle;
    if (inset == Inset::None) return {};
    const cv::Size size = subject.all_panes.snapshot->frame->size(), part = size / 6;
    const cv::Point corner = cv::Point(subject.all_panes.finding->example) - cv::Point(part / 2);
    return {{std::clamp(corner.x, 0, size.width - part.width), std::clamp(corner.y, 0, size.height - part.height)},
            part};
}

}  // namespace

FigureRequest figure_as_shown(const FigureSubject& subject, FigureScope scope) {
    FigureRequest request = subject.all_panes;
    if (scope == FigureScope::ActivePane && request.layout.compare_mode == CompareMode::SideBySide)
        request.panes = {request.panes.at(subject.active_pane)};
    request.options.crop = numbers_of(subject.in_view);
    return request;
}

FigureDialog::FigureDialog(FigureSubject subject, FigureScope scope, const OptionValues& options, QWidget* parent)
    : QDialog(parent),
      subject_(std::move(subject)),
      scope_(
          choice_box("figure_panes", tr("Which panes the figure holds."), {tr("All in view"), tr("The active one")})),
      part_(choice_box("figure_part", tr("Which part of the picture it shows. Zoom the panes in first to choose one."),
                       {tr("The whole picture")})),
      inset_(choice_box("figure_inset",
                        tr("A part to show enlarged in a corner. Draw a rectangle first, or zoom the panes in."),
                        {tr("None")})),
      form_(new OptionsForm(options)),
      preview_(plain_label()),
      status_(hint_label()),
      command_(new QLineEdit),
      save_(new QPushButton(tr("Save…"))),
      copy_(new QPushButton(tr("Copy"))) {
    setWindowTitle(tr("Export a figure"));
    preview_->setObjectName("figure_preview");
    preview_->setAlignment(Qt::AlignCenter);
    preview_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    preview_->setMinimumSize(300, 200);
    preview_->setAutoFillBackground(true);
    preview_->setBackgroundRole(QPalette::Mid);
    status_->setObjectName("figure_status");
    command_->setObjectName("figure_command");
    command_->setReadOnly(true);
    command_->setToolTip(tooltip_text(tr("Save the project under this name, and this command makes the same figure.")));
    save_->setObjectName("save_figure");
    save_->setToolTip(tr("As PNG, SVG or PDF."));
    copy_->setObjectName("copy_figure");
    copy_->setToolTip(tr("To the clipboard, for a slide or a message."));
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    buttons->addButton(copy_, QDialogButtonBox::ActionRole);
    buttons->addButton(save_, QDialogButtonBox::ActionRole);

    auto* top = new QHBoxLayout;
    top->addWidget(preview_, 1);
    top->addWidget(make_controls(scope));
    auto* bottom = new QHBoxLayout;
    bottom->addWidget(status_, 1);
    bottom->addWidget(buttons);
    QVBoxLayout* layout = column_layout(this, 10, 8);
    layout->addLayout(top, 1);
    layout->addWidget(command_);
    layout->addLayout(bottom);
    save_->setDefault(true);
    resize(QSize(1180, 640).boundedTo(screen()->availableSize() * 0.92));

    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(save_, &QPushButton::clicked, this, &FigureDialog::save_wanted);
    connect(copy_, &QPushButton::clicked, this, &FigureDialog::copy_wanted);
    connect(&drawing_, &JobSlot::failed, this, [this](const QString& message) {
        image_ = {};
        status_->setText(capitalised(message.toStdString()));
        show_preview();
    });
    redraw();
}

QWidget* FigureDialog::make_controls(FigureScope scope) {
    scope_->setCurrentIndex(static_cast<int>(scope));
    if (!subject_.in_view.empty()) {
        part_->addItem(tr("What the panes show"));
        part_->setCurrentIndex(1);
        inset_->addItem(tr("What the panes show"), static_cast<int>(Inset::InView));
    }
    if (!subject_.rectangle.empty()) inset_->addItem(tr("The rectangle"), static_cast<int>(Inset::Rectangle));
    if (subject_.all_panes.finding) inset_->addItem(tr("The marked finding"), static_cast<int>(Inset::Finding));

    auto* controls = new QWidget;
    controls->setFixedWidth(19 * fontMetrics().height());
    auto* form = new QFormLayout(controls);
    form->setContentsMargins(0, 0, 0, 0);
    form->addRow(tr("Panes"), scope_);
    form->addRow(tr("Part"), part_);
    form->addRow(tr("Inset"), inset_);
    form->addRow(form_);
    for (const char* key : {"width", "columns"})
        form_->findChild<QAbstractSpinBox*>(key)->setSpecialValueText(tr("auto"));
    for (size_t index = 0; index < subject_.all_panes.panes.size(); ++index) {
        titles_.push_back(new QLineEdit);
        titles_.back()->setObjectName(QString("figure_title_%1").arg(index + 1));
        form->addRow(tr("Title %1").arg(index + 1), titles_.back());
        connect(titles_.back(), &QLineEdit::textChanged, this, &FigureDialog::redraw);
    }
    // An inset of all that is shown would enlarge nothing.
    connect(inset_, &QComboBox::currentIndexChanged, this, [this] {
        if (inset_->currentIndex() > 0) part_->setCurrentIndex(0);
    });
    for (const QComboBox* box : {scope_, part_, inset_})
        connect(box, &QComboBox::currentIndexChanged, this, &FigureDialog::redraw);
    connect(form_, &OptionsForm::changed, this, &FigureDialog::redraw);
    return controls;
}

const OptionValues& FigureDialog::options() const {
    return form_->values();
}

FigureRequest FigureDialog::request() const {
    FigureRequest request = figure_as_shown(subject_, static_cast<FigureScope>(scope_->currentIndex()));
    request.options = figure_option_table().read(options());
    if (part_->currentIndex() > 0) request.options.crop = numbers_of(subject_.in_view);
    request.options.inset = numbers_of(area_of(static_cast<Inset>(inset_->currentData().toInt()), subject_));
    for (size_t index = 0; index < request.panes.size(); ++index)
        request.titles.push_back(titles_[index]->text().toStdString());
    return request;
}

void FigureDialog::redraw() {
    const FigureRequest wanted = request();
    command_->setText(qt(figure_command(wanted)));
    command_->setCursorPosition(0);
    drawing_.start([this, wanted, most = screen()->size() * devicePixelRatioF()](const JobSlot::Job& job) {
        const std::vector<Panel> panels = make_panels(wanted, job.context);
        const Sheet sheet = sheet_of(wanted, panels);
        QStringList titles;
        for (const Panel& panel : panels) titles << qt(panel.title);
        job.deliver([this, titles, size = sheet.size, image = figure_image(sheet.svg, most)] {
            image_ = image;
            status_->setText(tr("%1 × %2 pixels").arg(size.width).arg(size.height));
            for (int index = 0; index < std::ssize(titles_); ++index) {
                titles_[index]->setEnabled(index < titles.size());
                titles_[index]->setPlaceholderText(titles.value(index));
            }
            show_preview();
        });
    });
}

void FigureDialog::show_preview() {
    for (QPushButton* button : {save_, copy_}) button->setEnabled(!image_.isNull() || drawing_.busy());
    QPixmap fitted;
    if (!image_.isNull())
        fitted = QPixmap::fromImage(image_.scaled((preview_->size() - QSize(16, 16)) * devicePixelRatioF(),
                                                  Qt::KeepAspectRatio, Qt::SmoothTransformation));
    fitted.setDevicePixelRatio(devicePixelRatioF());
    preview_->setPixmap(fitted);
}

void FigureDialog::resizeEvent(QResizeEvent*) {
    show_preview();
}

}  // namespace depthlens::ui
