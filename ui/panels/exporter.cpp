#include "ui/panels/exporter.h"

#include <QFileDialog>
#include <QMenu>
#include <QMessageBox>
#include <QRegularExpression>
#include <QStatusBar>
#include <QToolButton>

#include "core/drawing/chart_svg.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {
namespace {

QString ending_in(const QString& filter) {
    return QRegularExpression(R"(\*\.(\w+))").match(filter).captured(1);
}

}  // namespace

Exporter::Exporter(Document& document, QWidget& window) : document_(document), window_(window) {
    connect(&writing_, &JobSlot::failed, &document, &Document::failed);
    document.track(writing_);
}

std::optional<Path> Exporter::ask(const QString& title, const QString& suggested_name, const QString& filters) {
    QFileDialog dialog(&window_, title, folder_, filters);
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix(ending_in(filters));
    dialog.selectFile(
        QString(suggested_name)
            .replace(QRegularExpression(R"([^\w.-]+)", QRegularExpression::UseUnicodePropertiesOption), "_"));
    connect(&dialog, &QFileDialog::filterSelected, &dialog,
            [&dialog](const QString& filter) { dialog.setDefaultSuffix(ending_in(filter)); });
    if (dialog.exec() != QDialog::Accepted) return std::nullopt;
    const Path path = path_of(dialog.selectedFiles().front());
    folder_ = qt(path.parent_path().string());
    if (document_.input_guard().protects(path)) {
        QMessageBox question(QMessageBox::Warning, title,
                             tr("%1 is one of the open inputs. Replace it?").arg(qt(path.filename().string())),
                             QMessageBox::Yes | QMessageBox::No, &window_);
        question.setTextFormat(Qt::PlainText);
        question.setDefaultButton(QMessageBox::No);
        if (question.exec() != QMessageBox::Yes) return std::nullopt;
    }
    return path;
}

QToolButton* Exporter::chart_button(const QString& name, const std::function<ChartExport()>& current) {
    QToolButton* button = flat_button(tr("Export"), tr("Save the numbers or the charts."));
    button->setPopupMode(QToolButton::InstantPopup);
    button->setMenu(new QMenu(button));
    const auto add = [&](const QString& text, const QString& filter, const std::function<std::string()>& content) {
        return button->menu()->addAction(text + "…", this, [=, this] {
            save(text, name.toLower(), filter,
                 [bytes = content()](const Path& path, const Context&) { write_file(path, bytes); });
        });
    };
    QAction* table = add(tr("%1 table").arg(name), tr("CSV (*.csv)"), [current] { return current().csv; });
    QAction* charts =
        add(tr("%1 charts").arg(name), tr("SVG (*.svg)"), [current] { return charts_svg(current().charts); });
    connect(button->menu(), &QMenu::aboutToShow, this, [=] {
        const ChartExport now = current();
        table->setEnabled(!now.csv.empty());
        charts->setEnabled(!now.charts.empty() && !now.charts[0].curves.empty());
    });
    return button;
}

void Exporter::save(const QString& title, const QString& suggested_name, const QString& filters, const Write& write,
                    const std::function<void(const Path&)>& on_saved) {
    if (writing_.busy()) {
        emit refused(tr("Another export is still being written. Wait for it, or cancel it."));
        return;
    }
    const std::optional<Path> path = ask(title, suggested_name, filters);
    if (!path) return;
    writing_.start([this, write, on_saved, path = *path](const JobSlot::Job& job) {
        write(path, job.context);
        job.deliver([this, on_saved, path] {
            emit saved(path);
            if (on_saved) on_saved(path);
        });
    });
}

}  // namespace depthlens::ui
