#pragma once

#include <QFrame>

class QLabel;

namespace depthlens::ui {

/// A message above the panes that stays until it is dismissed, and blocks nothing.
class Banner : public QFrame {
    Q_OBJECT

public:
    Banner();

    void show_message(const QString& message);
    QString message() const;

private:
    QLabel* text_;
};

}  // namespace depthlens::ui
