#pragma once

#include <QDialog>

class QLineEdit;
class QListWidget;

namespace depthlens::ui {

class ManualPage;

/// The manual's contents and a search, beside one page.
class ManualWindow : public QDialog {
    Q_OBJECT

public:
    /// Opens the owner's manual at a page of docs/, such as "formats.md#projects".
    static void show_page(QWidget& owner, const QString& page);

private:
    explicit ManualWindow(QWidget* owner);
    void list_pages();
    void search();
    void find_next();

    QLineEdit* words_;
    QListWidget* contents_;
    ManualPage* page_;
};

}  // namespace depthlens::ui
