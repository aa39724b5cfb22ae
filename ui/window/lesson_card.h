#pragma once

#include <QWidget>

#include "ui/document/document.h"
#include "ui/document/view_state.h"

class QComboBox;
class QLabel;
class QPushButton;
class QToolButton;
class QVBoxLayout;

namespace depthlens::ui {

class OptionsForm;
class Tutor;

/// A lesson's present step: its words, its equation with live numbers, its one control, and the way on and back.
class LessonCard : public QWidget {
    Q_OBJECT

public:
    LessonCard(Tutor& tutor, Document& document, ViewState& view);

    /// Moves the step's control by a notch, if it has one.
    void nudge(int direction);

protected:
    void changeEvent(QEvent* event) override;

private:
    QWidget* make_page();
    QLayout* make_buttons();
    void show_step();
    void show_words();
    void show_control();
    const OptionValues* controlled_options() const;
    void set_control(double value);

    Tutor& tutor_;
    Document& document_;
    ViewState& view_;
    QLabel *lesson_, *title_, *text_, *formula_, *numbers_, *task_, *position_;
    QComboBox* subject_;
    QToolButton* controls_;
    QPushButton *back_, *next_;
    QVBoxLayout* control_place_;
    OptionsForm* control_ = nullptr;
};

}  // namespace depthlens::ui
