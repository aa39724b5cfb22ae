#pragma once

#include <optional>

#include "core/io/files.h"
#include "ui/document/job_slot.h"

namespace depthlens::ui {

class MainWindow;

/// Asks where to save something, and writes it on a worker.
class Exporter : public QObject {
    Q_OBJECT

public:
    explicit Exporter(MainWindow& window);

    using Write = std::function<void(const Path&, const Context&)>;

    /// `filters` are as for a file dialog; the first one's ending is added to a name that has none.
    void save(const QString& title, const QString& suggested_name, const QString& filters, const Write& write,
              const std::function<void(const Path&)>& on_saved = {});

    bool busy() const { return writing_.busy(); }

    /// Only the asking; nothing if the user cancels.
    std::optional<Path> ask(const QString& title, const QString& suggested_name, const QString& filters);

private:
    MainWindow& window_;
    QString folder_;
    JobSlot writing_;
};

}  // namespace depthlens::ui
