#pragma once

#include <QWidget>

#include "ui/document/sequence_scores.h"
#include "ui/document/view_state.h"

class QComboBox;
class QFormLayout;
class QLabel;
class QPushButton;
class QVBoxLayout;

namespace depthlens::ui {

class FiguresCard;
class OriginCard;
class LayerChoice;
class OptionsForm;

/// Chooses a method of some groups, what it works on and its options. Its result follows every change.
class MethodPanel : public QWidget {
    Q_OBJECT

public:
    MethodPanel(Document& document, ViewState& view, const SequenceScores& scores, std::vector<MethodGroup> groups);

    /// Shows a method's controls without running it.
    void choose(const Method& method);

    bool offers(MethodGroup group) const;

    /// Runs a method, or the one of a group that was used last, and lays its result out in the panes.
    void run(const Method& method);
    void run(MethodGroup group);

    /// The method, options and list that the controls show, whether or not they have been run.
    Step shown_step() const;

    /// Shows and runs the step's method, options and list.
    void run(const Step& step);

    /// Places further controls under the options.
    void add_controls(QWidget* controls);

signals:
    void step_shown();

private:
    QFormLayout* make_choices();
    std::vector<const Step*> live_steps() const;
    void show_recipe();
    void show_method(const Method& method, const OptionValues& options);
    void take_rectangle();
    void apply();
    void follow_controls();
    void lay_out();

    Document& document_;
    ViewState& view_;
    std::vector<MethodGroup> groups_;
    const Method* method_ = nullptr;
    QFormLayout* choices_ = nullptr;
    QComboBox* methods_;
    LayerChoice* input_;
    LayerChoice* twin_input_;
    QLabel* help_;
    QVBoxLayout* form_place_;
    OptionsForm* form_ = nullptr;
    QPushButton* run_;
    QPushButton* pin_;
    FiguresCard* figures_;
    OriginCard* origins_;
};

}  // namespace depthlens::ui
