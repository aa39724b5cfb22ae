#pragma once

#include <QDialog>
#include <QPointer>

#include <vector>

class QLineEdit;
class QMenuBar;
class QTreeWidget;

namespace depthlens::ui {

/// Finds any entry of the menus by a few of its words, and runs it.
class CommandSearch : public QDialog {
    Q_OBJECT

public:
    CommandSearch(const QMenuBar& menus, QWidget* parent);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    struct Command {
        QPointer<QAction> action;
        QString name, place;
    };

    void collect(const QList<QAction*>& actions, const QString& place);
    void list_matches();
    void run_current();

    std::vector<Command> commands_;
    QLineEdit* words_;
    QTreeWidget* matches_;
};

}  // namespace depthlens::ui
