#pragma once

#include <QWidget>

#include "ui/document/sequence_scores.h"

class QLabel;
class QTreeWidget;

namespace depthlens::ui {

/// The figures and remarks of one result or of twins, for this frame and for the sequence.
class FiguresCard : public QWidget {
    Q_OBJECT

public:
    FiguresCard(const Document& document, const SequenceScores& scores);

    void show_results(const std::vector<const Step*>& steps);

private:
    const Document& document_;
    const SequenceScores& scores_;
    QTreeWidget* table_;
    QLabel* remarks_;
};

}  // namespace depthlens::ui
