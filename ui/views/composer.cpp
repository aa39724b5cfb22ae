#include "ui/views/composer.h"

#include <QPainter>
#include <QWidget>

#include "core/pipeline/assessment.h"
#include "ui/views/annotations.h"
#include "ui/widgets/conversions.h"

namespace depthlens::ui {

void Composer::show(Shown shown) {
    if (shown.pyramid != shown_.pyramid) base_.release();
    if (shown.assessment != shown_.assessment) composed_ = {};
    shown_ = std::move(shown);
}

const QImage& Composer::image(const QWidget& widget, const Viewport& viewport, const ViewState& view) {
    const double ratio = widget.devicePixelRatioF();
    const Viewport on_device{{cvCeil(viewport.canvas.width * ratio), cvCeil(viewport.canvas.height * ratio)},
                             viewport.zoom * ratio,
                             viewport.origin * ratio};
    if (base_.empty() || on_device != base_viewport_) {
        base_ = shown_.draw(on_device, cv_colour(backdrop_colour(widget.palette())), ratio);
        base_viewport_ = on_device;
        composed_ = {};
    }
    if (!composed_.isNull()) return composed_;

    cv::Mat3b canvas = base_.clone();
    OverlayStyle style = *view.overlays;
    style.line_scale *= ratio;
    if (shown_.assessment) draw_overlays(canvas, on_device, shown_.assessment->overlay_data(), style);
    composed_ = qt_image(canvas);
    composed_.setDevicePixelRatio(ratio);

    QPainter painter(&composed_);
    painter.setFont(widget.font());
    draw_pixel_values(painter, viewport, shown_.content, composed_);
    const auto pairs = shown_.assessment ? shown_.assessment->pairs() : nullptr;
    if (pairs && *view.explanation)
        draw_explanation(painter, viewport, **view.explanation, *view.highlighted_candidate, *view.overlays);
    return composed_;
}

}  // namespace depthlens::ui
