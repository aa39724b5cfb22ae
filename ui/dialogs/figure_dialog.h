#pragma once

#include <QDialog>

#include <vector>

#include "core/studies/figure/figure.h"
#include "ui/document/job_slot.h"

class QComboBox;
class QLabel;
class QLineEdit;
class QPushButton;

namespace depthlens::ui {

class OptionsForm;

/// What the window shows, from which a figure is chosen.
struct FigureSubject {
    FigureRequest all_panes;
    int active_pane = 0;
    cv::Rect in_view;    ///< empty unless the panes are zoomed in
    cv::Rect rectangle;  ///< that the user drew; may be empty
};

enum class FigureScope { AllPanes, ActivePane };

/// The figure with its usual options, cut to what the panes show.
FigureRequest figure_as_shown(const FigureSubject& subject, FigureScope scope);

/// Previews a figure, and lets the user set it up, save it and copy it.
class FigureDialog : public QDialog {
    Q_OBJECT

public:
    FigureDialog(FigureSubject subject, FigureScope scope, const OptionValues& options, QWidget* parent);

    FigureRequest request() const;
    const OptionValues& options() const;

signals:
    void save_wanted();
    void copy_wanted();

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    QWidget* make_controls(FigureScope scope);
    void redraw();
    void show_preview();

    FigureSubject subject_;
    QComboBox *scope_, *part_, *inset_;
    OptionsForm* form_;
    std::vector<QLineEdit*> titles_;
    QLabel *preview_, *status_;
    QLineEdit* command_;
    QPushButton *save_, *copy_;
    QImage image_;
    JobSlot drawing_;
};

}  // namespace depthlens::ui
