#pragma once

#include <QWidget>

#include <vector>

#include "ui/document/document.h"

class QLabel;
class QToolButton;

namespace depthlens::ui {

/// How the input was read, as a short table. A row's reasons unfold on demand, and a row that is in doubt is marked.
class InputCard : public QWidget {
    Q_OBJECT

public:
    explicit InputCard(const Document& document);

private:
    struct Row {
        NoteTopic topic;
        QToolButton* name;
        QLabel *value, *mark, *reasons;
    };

    void refresh();

    const Document& document_;
    std::vector<Row> rows_;
    FramePtr shown_;
};

}  // namespace depthlens::ui
