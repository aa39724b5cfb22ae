#pragma once

#include <QFrame>

#include <functional>

class QLabel;
class QPushButton;

namespace depthlens::ui {

/// A message above the panes that stays until it is dismissed, and blocks nothing.
class Banner : public QFrame {
    Q_OBJECT

public:
    enum class Tone { Error, Question };

    explicit Banner(Tone tone = Tone::Error);

    void show_message(const QString& message);
    QString message() const;

    /// Adds a button to the present message.
    void offer(const QString& text, const std::function<void()>& act);

private:
    QLabel* text_;
    QPushButton* remedy_;
};

}  // namespace depthlens::ui
