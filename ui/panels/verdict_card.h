#pragma once

#include <QTimer>
#include <QWidget>

#include "ui/document/verdicts.h"

class QLabel;
class QPushButton;
class QScrollArea;

namespace depthlens::ui {

/// The verdict on the inspected depth map: a headline, and each finding with its remedy.
class VerdictCard : public QWidget {
    Q_OBJECT

public:
    VerdictCard(Document& document, ViewState& view, const Verdicts& verdicts);

    /// Chains every remedy, after pairing the frames anew if the depth lags.
    void mend_all();
    /// Marks the finding after the one that is marked, and none after the last.
    void show_next_finding();

signals:
    void example_wanted(cv::Point2f place, double width);  ///< so many pixels round it are to be shown
    void step_added(const Method& method);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    /// Whether it shows the glances at a playing sequence.
    bool is_live() const;
    void refresh();
    void show_findings();
    QWidget* make_row(const Finding& finding, int index);
    QString context_text(const Verdicts::Entry& entry) const;
    void toggle(int index);
    void apply(const Remedy& remedy);
    void show_result(const LayerId& before, const LayerId& after);

    Document& document_;
    ViewState& view_;
    const Verdicts& verdicts_;
    QLabel *subject_, *headline_, *context_;
    QPushButton* mend_all_;
    QScrollArea* findings_;
    QTimer findings_pace_;
    VerdictPtr shown_;
    bool is_current_ = false;
    enum class Mending { No, Waits, PairedAnew } mending_ = Mending::No;
    VerdictPtr before_pairing_;  ///< what Mend all started from, if it paired the frames anew
};

}  // namespace depthlens::ui
