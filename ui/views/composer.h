#pragma once

#include <QImage>

#include "ui/document/view_state.h"

class QWidget;

namespace depthlens::ui {

/// A layer made ready for drawing.
struct Shown {
    QString name;
    LayerContent content;
    ColourScale scale;
    std::shared_ptr<const Pyramid> pyramid;
    std::shared_ptr<const Assessment> assessment;  ///< for the overlays; null for none
    bool as_heat = false;
    bool is_diagram = false;  ///< not of the frame's size, so it is always shown whole
};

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
