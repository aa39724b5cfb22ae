#pragma once

#include <QObject>

#include "ui/dialogs/figure_dialog.h"

namespace depthlens::ui {

class MainWindow;

/// Makes figures of the panes, for a file or the clipboard.
class FigureExport : public QObject {
    Q_OBJECT

public:
    explicit FigureExport(MainWindow& window);

    void show_dialog(FigureScope scope = FigureScope::AllPanes);
    /// With the options that the dialog last had.
    void copy(FigureScope scope = FigureScope::AllPanes);

private:
    FigureSubject subject() const;
    void put_on_clipboard(const FigureRequest& request);

    MainWindow& window_;
    OptionValues options_ = figure_option_table().values();
    JobSlot copying_;
};

}  // namespace depthlens::ui
