#pragma once

#include <QWidget>

#include "ui/document/document.h"
#include "ui/document/view_state.h"

namespace depthlens::ui {

/// The brush's tools, above the panes while it is in use. It turns the strokes drawn in a pane into edits.
class BrushBar : public QWidget {
    Q_OBJECT

public:
    BrushBar(Document& document, ViewState& view);

private:
    void follow_stroke();

    Document& document_;
    ViewState& view_;
    std::optional<Stroke> drawn_;  ///< the stroke in progress
    std::vector<double> earlier_;  ///< the strokes before it
    int stroke_count_ = 0;
};

/// Takes up the brush, and shows a copy of the depth beside its automatic correction.
void start_painting(Document& document, ViewState& view);

}  // namespace depthlens::ui
