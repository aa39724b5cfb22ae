#pragma once

#include <QPointer>
#include <QWidget>

namespace depthlens::ui {

class MainWindow;

/// For those who work without a mouse: a ring round the control that a key has reached, with its tooltip in the status
/// line.
class KeyboardGuide : public QObject {
public:
    explicit KeyboardGuide(MainWindow& window);

    /// From the picture to the sliders, to the layers, and back.
    static void go_to_next_part(MainWindow& window);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void mark(QWidget& control);
    void unmark();

    MainWindow& window_;
    QPointer<QWidget> ring_;
};

}  // namespace depthlens::ui
