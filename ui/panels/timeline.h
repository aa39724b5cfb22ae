#pragma once

#include <QWidget>

#include "ui/document/sequence_scores.h"

class QComboBox;
class QLabel;

namespace depthlens::ui {

class TimelineStrip;

/// Play, step, loop and scrub, with the scores over time. It shows only for a sequence.
class Timeline : public QWidget {
    Q_OBJECT

public:
    explicit Timeline(Document& document);

    const SequenceScores& scores() const { return scores_; }

    QAction& play_action() const { return *play_; }

private:
    void make_actions();
    void play_next();
    void show_position();
    void show_scores();

    Document& document_;
    SequenceScores scores_;
    QAction* play_ = nullptr;
    QAction* loop_ = nullptr;
    QLabel* position_;
    QComboBox* plotted_;
    TimelineStrip* strip_;
    std::vector<std::pair<int, QString>> gaps_;
    QTimer clock_;
    int frames_due_ = 0;
    QTimer redraw_;
};

}  // namespace depthlens::ui
