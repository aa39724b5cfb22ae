#pragma once

#include <QImage>

#include "core/pipeline/pane_content.h"
#include "ui/document/view_state.h"

class QWidget;

namespace depthlens::ui {

/// Puts a layer, its overlays and its annotations together at the screen's resolution, and keeps what it can.
class Composer {
public:
    const Shown& shown() const { return shown_; }
    void show(Shown shown);

    void overlays_changed() { composed_ = {}; }
    void palette_changed() { base_.release(); }

    /// `viewport` is in the widget's own coordinates.
    const QImage& image(const QWidget& widget, const Viewport& viewport, const ViewState& view);

private:
    Shown shown_;
    cv::Mat3b base_;  ///< the picture alone, which outlasts a change of the overlays
    Viewport base_viewport_;
    QImage composed_;
};

}  // namespace depthlens::ui
