#pragma once

#include <QDialog>

#include "core/io/sources/input.h"
#include "ui/document/job_slot.h"
#include "ui/document/view_state.h"

class QLabel;
class QPushButton;

namespace depthlens::ui {

class ImageView;
class InputForm;
class LegendBar;

/// The one place to see and change how an input is read, with a preview that follows.
class InputDialog : public QDialog {
    Q_OBJECT

public:
    InputDialog(const InputSpec& spec, QWidget* parent);
    ~InputDialog() override;

    /// The last one that opened.
    const InputSpec& spec() const { return spec_; }

private:
    void preview();
    void show_failure(const QString& message);

    InputSpec spec_;
    ViewState view_;
    InputForm* form_;
    ImageView* texture_;
    ImageView* depth_;
    LegendBar* legend_;
    QLabel* notes_;
    QPushButton* open_ = nullptr;
    JobSlot previewing_;
};

}  // namespace depthlens::ui
