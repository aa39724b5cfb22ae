#pragma once

#include <QDialog>

#include "core/base/files.h"
#include "ui/document/job_slot.h"

class QComboBox;
class QLabel;
class QListWidget;
class QProgressBar;
class QPushButton;
class QTreeWidget;

namespace depthlens {
struct Validation;
}

namespace depthlens::ui {

class ChartRow;
class Exporter;

/// Sets metrics against a table of scores, and trains a DSS model on one. It deletes itself when closed.
class ValidationDialog : public QDialog {
    Q_OBJECT

public:
    ValidationDialog(Exporter& exporter, QWidget* parent);

    void open_table(const Path& table);

private:
    QLayout* make_buttons();
    void validate();
    void train();
    void show_validation(const Validation& validation);
    void show_state();

    Exporter& exporter_;
    Path table_;
    QLabel* remarks_;
    QListWidget* metrics_;
    QTreeWidget* results_;
    ChartRow* plots_;
    QProgressBar* progress_;
    QPushButton* validate_;
    QPushButton* train_;
    QPushButton* stop_;
    QComboBox* inputs_;
    JobSlot working_;
};

}  // namespace depthlens::ui
