#include "ui/window/figure_export.h"

#include <QApplication>
#include <QClipboard>
#include <QMimeData>
#include <QPointer>
#include <QStatusBar>

#include "ui/panels/exporter.h"
#include "ui/views/pane_grid.h"
#include "ui/widgets/figure_printer.h"
#include "ui/window/main_window.h"

namespace depthlens::ui {

FigureExport::FigureExport(MainWindow& window) : window_(window) {
    connect(&copying_, &JobSlot::failed, &window.document(), &Document::failed);
}

FigureSubject FigureExport::subject() const {
    const ViewState& view = window_.view();
    const Document& document = window_.document();
    FigureSubject subject{.all_panes = {.snapshot = document.snapshot(),
                                        .sequence_sample = document.sequence_sample(),
                                        .layout = view.layout(),
                                        .panes = panes_in_view(view.layout()),
                                        .finding = *view.finding,
                                        .options = figure_option_table().read(options_)},
                          .active_pane = *view.active_pane,
                          .rectangle = *view.rectangle};
    subject.all_panes.layout.overlays.line_scale = 1;
    for (int pane = 0; pane < view.visible_panes() && !view.framing->fit; ++pane) {
        const ImageView& image = window_.panes().pane(pane).image();
        if (image.shown().pyramid && !image.shown().is_diagram &&
            image.pixels_in_view().size() != document.snapshot()->frame->size())
            subject.in_view = image.pixels_in_view();
    }
    return subject;
}

void FigureExport::show_dialog(FigureScope scope) {
    if (!window_.document().snapshot()) return;
    auto* dialog = new FigureDialog(subject(), scope, options_, &window_);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    connect(dialog, &QDialog::finished, this, [this, dialog] { options_ = dialog->options(); });
    connect(dialog, &FigureDialog::copy_wanted, this, [this, dialog] {
        put_on_clipboard(dialog->request());
        dialog->accept();
    });
    connect(dialog, &FigureDialog::save_wanted, this, [this, dialog] {
        window_.exporter().save(
            tr("Export a figure"), "figure", tr("PNG (*.png);;SVG (*.svg);;PDF (*.pdf)"),
            [request = dialog->request()](const Path& path, const Context& context) {
                check_figure_name(path);
                print_figure(make_figure(request, context).svg, path);
            },
            [open = QPointer(dialog)](const Path&) {
                if (open) open->accept();
            });
    });
    dialog->open();
}

void FigureExport::copy(FigureScope scope) {
    if (window_.document().snapshot()) put_on_clipboard(figure_as_shown(subject(), scope));
}

void FigureExport::put_on_clipboard(const FigureRequest& request) {
    copying_.start([this, request](const JobSlot::Job& job) {
        const Sheet sheet = make_figure(request, job.context);
        job.deliver([this, svg = QByteArray::fromStdString(sheet.svg), image = figure_image(sheet.svg)] {
            auto* data = new QMimeData;
            data->setImageData(image);
            data->setData("image/svg+xml", svg);
            QApplication::clipboard()->setMimeData(data);
            window_.statusBar()->showMessage(
                tr("Copied a figure of %1 × %2 pixels").arg(image.width()).arg(image.height()), 4000);
        });
    });
}

}  // namespace depthlens::ui
