#include "core/data/method.h"
#include "core/geometry/frame_cloud.h"
#include "core/io/formats/image_file.h"
#include "core/io/writers/depth_file.h"
#include "core/io/writers/ply_file.h"
#include "core/studies/report/report.h"
#include "ui/panels/exporter.h"
#include "ui/widgets/conversions.h"
#include "ui/window/figure_export.h"
#include "ui/window/main_window.h"
#include "ui/window/menus.h"
#include "ui/window/report_printer.h"
#include "ui/window/sequence_export.h"

namespace depthlens::ui {
namespace {

const Layer* finished(MainWindow& window, const LayerId& id) {
    const Layer* layer = window.document().layer(id);
    if (layer && !layer->content.empty() && !layer->pending) return layer;
    emit window.document().failed(layer && layer->pending ? tr("That layer is still being computed.")
                                                          : tr("There is no such layer to export."));
    return nullptr;
}

/// The active pane's layer if it is a depth map, else the inspected one.
const Layer* depth_in_view(MainWindow& window) {
    const Layer* active = window.document().layer(window.view().active_layer());
    return finished(window, active && active->content.depth ? active->id : *window.view().inspected);
}

void export_layer(MainWindow& window) {
    const Layer* layer = finished(window, window.view().active_layer());
    if (!layer) return;
    const LayerContent content = layer->content;
    const bool is_8_bit = content.map && has_integer_samples(*content.map);
    QString filters = content.picture || is_8_bit ? tr("PNG (*.png)") : tr("PFM (*.pfm)");
    if (content.depth) {
        const DepthEncoding& encoding = content.depth->encoding;
        filters =
            tr("PFM, in metres or pixels (*.pfm);;TIFF, in the input's encoding (*.tif);;NumPy, in the input's "
               "encoding (*.npy)");
        if (has_integer_samples(encoding)) filters.prepend(tr("PNG, in the input's encoding (*.png);;"));
    }
    window.exporter().save(tr("Export %1").arg(qt(layer->name)), qt(layer->name).toLower(), filters,
                           [content, camera = window.document().snapshot()->frame->first().camera](
                               const Path& path, const Context&) { write_layer(path, content, camera); });
}

void export_mask(MainWindow& window) {
    const Layer* layer = depth_in_view(window);
    if (!layer) return;
    if (!layer->assessment || !layer->assessment->misalignment) {
        emit window.document().failed(tr("Bad pixels need a colour image and its depth."));
        return;
    }
    window.exporter().save(
        tr("Export the bad pixels of %1").arg(qt(layer->name)), "bad_pixels", tr("PNG (*.png)"),
        [mask = layer->assessment->bad()](const Path& path, const Context&) { write_png(path, mask); });
}

void export_cloud(MainWindow& window) {
    const Layer* layer = depth_in_view(window);
    if (!layer) return;
    window.exporter().save(
        tr("Export %1 in 3D").arg(qt(layer->name)), qt(layer->name).toLower(), tr("PLY (*.ply)"),
        [frame = window.document().snapshot()->frame, depth = layer->content.depth,
         options = cloud_option_table().read(*window.view().cloud_options)](const Path& path, const Context&) {
            write_ply(path, world_cloud(*frame, *depth, options), describe_geometry(*frame, *depth));
        });
}

/// Of the result in the active pane; null if it has none.
const ByProduct* by_product_in_view(MainWindow& window) {
    const Layer* layer = window.document().layer(root_of(window.view().active_layer()));
    const Step* step =
        layer && layer->result && layer->result->by_product ? window.document().recipe().step(layer->id) : nullptr;
    return step && step->method->by_product ? &*step->method->by_product : nullptr;
}

void export_by_product(MainWindow& window) {
    const ByProduct* kind = by_product_in_view(window);
    const Layer* layer = kind ? finished(window, root_of(window.view().active_layer())) : nullptr;
    if (!layer) return;
    window.exporter().save(
        tr("Export the %1").arg(qt(kind->label)), qt(kind->label), qt(kind->filter),
        [result = layer->result](const Path& path, const Context&) { write_file(path, result->by_product()); });
}

void export_report(MainWindow& window) {
    const Document& document = window.document();
    if (!document.snapshot()) return;
    const ReportRequest request{document.spec(), document.shown_request(), *window.view().overlays,
                                *window.view().depth_colours};
    window.exporter().save(tr("Export a report"), "report", tr("Web page (*.html);;PDF (*.pdf)"),
                           [request](const Path& path, const Context& context) {
                               const bool is_pdf = is_pdf_report(path);
                               const std::string html = report_html(request, context);
                               is_pdf ? print_report(html, path) : write_file(path, html);
                           });
}

}  // namespace

void add_export_menu(MainWindow& window, QMenu& file_menu, Commands& commands) {
    commands.figure = file_menu.addAction(tr("Export a fi&gure…"), QKeySequence("Ctrl+Shift+E"), &window,
                                          [&window] { window.figures().show_dialog(); });
    file_menu.addAction(tr("Export re&port…"), QKeySequence("Ctrl+R"), &window, [&window] { export_report(window); });
    QMenu* menu = file_menu.addMenu(tr("&Export"));
    commands.export_layer = menu->addAction(tr("This pane's &layer…"), QKeySequence("Ctrl+E"), &window,
                                            [&window] { export_layer(window); });
    menu->addAction(tr("&Bad pixel mask…"), &window, [&window] { export_mask(window); });
    menu->addAction(tr("Point &cloud or surface…"), &window, [&window] { export_cloud(window); });
    QAction* by_product =
        menu->addAction(tr("This result's model or stream…"), &window, [&window] { export_by_product(window); });
    QObject::connect(menu, &QMenu::aboutToShow, by_product,
                     [by_product, &window] { by_product->setEnabled(by_product_in_view(window)); });
    menu->addSeparator();
    add_sequence_exports(window, *menu);
    menu->addSeparator();
    add_multiview_exports(window, *menu);
}

}  // namespace depthlens::ui
