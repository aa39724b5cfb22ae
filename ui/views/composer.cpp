#include "ui/views/composer.h"

#include <QPainter>
#include <QWidget>

#include <utility>

#include "core/pipeline/assessment.h"
#include "ui/views/annotations.h"
#include "ui/widgets/conversions.h"

namespace depthlens::ui {

void Composition::aim(const Ground& new_ground, const OverlayStyle& new_style) {
    if (std::exchange(ground, new_ground) != new_ground) base = cv::Mat3b();
    if (std::exchange(style, new_style) != new_style) image = {};
}

void Composition::complete(const Shown& shown) {
    if (std::exchange(pyramid, shown.pyramid) != shown.pyramid || base.empty()) {
        base = shown.draw(ground.viewport, ground.backdrop, ground.ratio);
        image = {};
    }
    if (std::exchange(assessment, shown.assessment) == shown.assessment && !image.isNull()) return;
    cv::Mat3b canvas = assessment ? base.clone() : base;
    OverlayStyle scaled = style;
    scaled.line_scale *= ground.ratio;
    if (assessment) draw_overlays(canvas, ground.viewport, assessment->overlay_data(), scaled);
    image = qt_image(canvas);
    image.setDevicePixelRatio(ground.ratio);
}

void Composer::show(Shown shown, std::optional<Composition> ready) {
    if (shown.pyramid != shown_.pyramid || shown.assessment != shown_.assessment) {
        composed_ = {};
        if (ready || !shown.pyramid) composition_ = std::move(ready).value_or(Composition());
    }
    shown_ = std::move(shown);
}

Composition Composer::begin(const QWidget& widget, const Viewport& viewport, const ViewState& view) const {
    const double ratio = widget.devicePixelRatioF();
    const Viewport on_device{{cvCeil(viewport.canvas.width * ratio), cvCeil(viewport.canvas.height * ratio)},
                             viewport.zoom * ratio,
                             viewport.origin * ratio};
    Composition next = composition_;
    next.aim({on_device, cv_colour(backdrop_colour(widget.palette())), ratio}, *view.overlays);
    return next;
}

const QImage& Composer::image(const QWidget& widget, const Viewport& viewport, const ViewState& view) {
    composition_ = begin(widget, viewport, view);
    if (!composed_.isNull() && !composition_.base.empty()) return composed_;
    composition_.complete(shown_);
    composed_ = std::exchange(composition_.image, {});
    QPainter painter(&composed_);
    painter.setFont(widget.font());
    draw_pixel_values(painter, viewport, shown_.content, composed_);
    const auto pairs = shown_.assessment ? shown_.assessment->pairs() : nullptr;
    if (pairs && *view.explanation)
        draw_explanation(painter, viewport, **view.explanation, *view.highlighted_candidate, *view.overlays);
    return composed_;
}

}  // namespace depthlens::ui
