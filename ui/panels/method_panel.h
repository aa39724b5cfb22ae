#pragma once

#include <QWidget>

#include "ui/document/document.h"
#include "ui/document/view_state.h"

class QComboBox;
class QLabel;
class QPushButton;
class QVBoxLayout;

namespace depthlens::ui {

class LayerChoice;
class OptionsForm;

/// Chooses a method, what it works on and its options. Its result follows every change.
class MethodPanel : public QWidget {
    Q_OBJECT

public:
    MethodPanel(Document& document, ViewState& view);

    /// Runs the chosen method, and shows its result beside what it was made from.
    void run();

private:
    void show_recipe();
    void show_method(const Method& method, const OptionValues& options);
    void apply();
    void pin();

    Document& document_;
    ViewState& view_;
    const Method* method_ = nullptr;
    QComboBox* methods_;
    LayerChoice* input_;
    QLabel* help_;
    QVBoxLayout* form_place_;
    OptionsForm* form_ = nullptr;
    QPushButton* run_;
    QPushButton* pin_;
};

}  // namespace depthlens::ui
