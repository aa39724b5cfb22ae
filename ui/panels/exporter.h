#pragma once

#include <optional>

#include "core/base/files.h"
#include "core/data/chart.h"
#include "ui/document/document.h"

class QToolButton;

namespace depthlens::ui {

/// Both are empty while there is nothing whole to export.
struct ChartExport {
    std::string csv;
    std::vector<Chart> charts;
};

/// Asks where to save something, and writes it on a worker.
class Exporter : public QObject {
    Q_OBJECT

public:
    Exporter(Document& document, QWidget& window);

    using Write = std::function<void(const Path&, const Context&)>;

    /// `filters` are as for a file dialog; the first one's ending is added to a name that has none.
    void save(const QString& title, const QString& suggested_name, const QString& filters, const Write& write,
              const std::function<void(const Path&)>& on_saved = {});

    /// A button that saves what `current` gives, as CSV or SVG.
    QToolButton* chart_button(const QString& name, const std::function<ChartExport()>& current);

    /// Only the asking; nothing if the user cancels.
    std::optional<Path> ask(const QString& title, const QString& suggested_name, const QString& filters);

signals:
    void saved(const Path& path);
    void refused(const QString& message);

private:
    Document& document_;
    QWidget& window_;
    QString folder_;
    JobSlot writing_;
};

}  // namespace depthlens::ui
