#pragma once

#include <QImage>

#include <optional>

#include "core/pipeline/pane_content.h"
#include "ui/document/view_state.h"

class QWidget;

namespace depthlens::ui {

/// A layer with its overlays at the screen's resolution. A worker can make it ahead of the painting.
struct Composition {
    struct Ground {
        Viewport viewport;  ///< in the screen's pixels
        cv::Vec3b backdrop;
        double ratio = 1;  ///< of those to points

        bool operator==(const Ground&) const = default;
    };

    /// Forgets what does not fit these.
    void aim(const Ground& new_ground, const OverlayStyle& new_style);
    /// Draws what is not there yet.
    void complete(const Shown& shown);

    Ground ground;
    OverlayStyle style;
    std::shared_ptr<const Pyramid> pyramid;
    std::shared_ptr<const Assessment> assessment;
    cv::Mat3b base;  ///< the picture alone, which outlasts a change of the overlays
    QImage image;
};

/// Puts a layer, its overlays and its annotations together, and keeps what it can.
class Composer {
public:
    const Shown& shown() const { return shown_; }
    void show(Shown shown, std::optional<Composition> ready = {});

    /// Call it when the overlays, the annotations or the palette change.
    void redraw() { composed_ = {}; }

    // `viewport` is in the widget's own coordinates.

    /// What the next layer would be drawn on.
    Composition begin(const QWidget& widget, const Viewport& viewport, const ViewState& view) const;
    const QImage& image(const QWidget& widget, const Viewport& viewport, const ViewState& view);

private:
    Shown shown_;
    Composition composition_;
    QImage composed_;  ///< with the annotations
};

}  // namespace depthlens::ui
