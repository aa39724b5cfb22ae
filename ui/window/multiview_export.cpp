#include <QDialog>
#include <QDialogButtonBox>
#include <QLabel>
#include <QVBoxLayout>

#include "core/io/writers/multiview_writer.h"
#include "ui/panels/exporter.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/options_form.h"
#include "ui/widgets/parts.h"
#include "ui/window/main_window.h"
#include "ui/window/menus.h"

namespace depthlens::ui {
namespace {

bool ask_for_options(MainWindow& window, OptionValues& options) {
    QDialog dialog(&window);
    dialog.setWindowTitle(tr("Multiview codec"));
    auto* form = new OptionsForm(options);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    QLabel* help =
        hint_label(tr("All views and their depth go into one file. Any player can show its base view; "
                      "the side views are mostly rendered from that."));
    help->setMinimumWidth(24 * dialog.fontMetrics().height());
    QVBoxLayout* layout = column_layout(&dialog, 12, 10);
    layout->setSizeConstraint(QLayout::SetFixedSize);
    for (QWidget* widget : std::initializer_list<QWidget*>{help, form, buttons}) layout->addWidget(widget);
    QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    if (dialog.exec() != QDialog::Accepted) return false;
    options = form->values();
    return true;
}

void export_multiview(MainWindow& window, OptionValues& options) {
    const SnapshotPtr snapshot = window.document().snapshot();
    if (!snapshot || !snapshot->frame->view(1).depth) {
        emit window.document().failed(tr("The multiview codec needs two or three views, each with its depth."));
        window.banner().offer(tr("Open the three-view demo"),
                              [&window] { window.document().open({.demo = "multiview"}); });
        return;
    }
    if (!ask_for_options(window, options)) return;
    const auto encode = [source = window.document().sequence_request().source,
                         chosen = multiview_option_table().read(options)](const Path& path, const Context& context) {
        encode_multiview(*source, chosen, path, context);
    };
    window.exporter().save(tr("Export a multiview file"), "views", tr("DepthLens multiview (*.dlmv)"), encode,
                           [&window](const Path& path) {
                               window.banner().show_message(
                                   tr("%1 is saved. Open it to see what was sent.").arg(qt(path.filename().string())));
                               window.banner().offer(tr("Open"),
                                                     [&window, path] { window.document().open({.recording = path}); });
                           });
}

}  // namespace

void add_multiview_exports(MainWindow& window, QMenu& menu) {
    const auto options = std::make_shared<OptionValues>(multiview_option_table().values());
    menu.addAction(tr("All views as a m&ultiview file…"), &window,
                   [&window, options] { export_multiview(window, *options); });
    QAction* base_view = menu.addAction(tr("This multiview file's b&ase view…"), &window, [&window] {
        window.exporter().save(tr("Export the base view"), "base_view", tr("HEVC (*.hevc)"),
                               [coded = window.document().spec().recording](const Path& path, const Context&) {
                                   MultiviewFile(coded).write_base_view(path);
                               });
    });
    base_view->setEnabled(false);
    QObject::connect(&window.document(), &Document::source_changed, base_view,
                     [base_view, &window] { base_view->setEnabled(!window.document().spec().recording.empty()); });
}

}  // namespace depthlens::ui
