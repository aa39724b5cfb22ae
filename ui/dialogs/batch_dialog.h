#pragma once

#include <QDialog>

#include "core/studies/batch/batch.h"
#include "ui/document/job_slot.h"

class QCheckBox;
class QLabel;
class QLineEdit;
class QProgressBar;
class QPushButton;
class QTreeWidget;

namespace depthlens::ui {

class Document;

/// Scores a folder or a list of pairs with the window's settings, and lists the results as they come.
class BatchDialog : public QDialog {
    Q_OBJECT

public:
    BatchDialog(Document& document, QWidget* parent);

private:
    QLayout* make_form();
    void start();
    void add_row(const BatchRow& row);
    void open_row(int row);

    Document& document_;
    QLineEdit *pairs_, *output_;
    QCheckBox* restart_;
    QTreeWidget* table_;
    QLabel* status_;
    QProgressBar* progress_;
    QPushButton* start_;
    std::vector<BatchRow> rows_;
    JobSlot working_;
};

}  // namespace depthlens::ui
