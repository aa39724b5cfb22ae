#include "ui/views/image_view.h"

#include <QApplication>
#include <QMouseEvent>
#include <QPainter>

#include <cmath>

#include "core/pipeline/inspection.h"
#include "ui/views/annotations.h"
#include "ui/widgets/conversions.h"

namespace depthlens::ui {
namespace {

constexpr double max_zoom = 160;

}  // namespace

ImageView::ImageView(ViewState& view) : view_(view) {
    setMouseTracking(true);
    setFocusPolicy(Qt::StrongFocus);
    setAttribute(Qt::WA_OpaquePaintEvent);
    setCursor(Qt::CrossCursor);
    setMinimumSize(120, 80);
    view_.framing.watch(this, [this] { update(); });
    view_.cursor.watch(this, [this] { update(); });
    view_.overlays.watch(this, [this] { redraw(); });
    view_.explanation.watch(this, [this] { redraw(); });
    view_.highlighted_candidate.watch(this, [this] { redraw(); });
}

void ImageView::show_layer(Shown shown) {
    if (shown.pyramid != shown_.pyramid) base_.release();
    shown_ = std::move(shown);
    redraw();
}

void ImageView::set_placeholder(const QString& text) {
    placeholder_ = text;
    update();
}

void ImageView::redraw() {
    composed_ = {};
    update();
}

Framing ImageView::resolved_framing() const {
    const cv::Size size = shown_.content.size();
    if (!view_.framing->fit || size.empty()) return *view_.framing;
    const double zoom = std::min({1.0 * width() / size.width, 1.0 * height() / size.height, max_zoom});
    return {true, zoom, {(size.width - 1) / 2.0, (size.height - 1) / 2.0}};
}

Viewport ImageView::viewport() const {
    const Framing framing = resolved_framing();
    const cv::Point2d origin =
        cv::Point2d(width(), height()) / 2 - (framing.centre + cv::Point2d(0.5, 0.5)) * framing.zoom;
    return {{width(), height()}, framing.zoom, {std::round(origin.x), std::round(origin.y)}};
}

cv::Point2d ImageView::place_at(QPointF position) const {
    return viewport().to_picture({position.x(), position.y()});
}

void ImageView::move_to(Framing framing) {
    const cv::Size size = shown_.content.size();
    if (size.empty()) return;
    framing.fit = false;
    framing.centre = {std::clamp(framing.centre.x, -0.5, size.width - 0.5),
                      std::clamp(framing.centre.y, -0.5, size.height - 0.5)};
    view_.framing.set(framing);
}

void ImageView::zoom_by(double factor, QPointF anchor) {
    const cv::Size size = shown_.content.size();
    if (size.empty()) return;
    Framing framing = resolved_framing();
    const double least = std::min(1.0, 64.0 / std::max(size.width, size.height));
    const double zoom = std::clamp(framing.zoom * factor, least, max_zoom);
    const cv::Point2d from_centre(anchor.x() - width() / 2.0, anchor.y() - height() / 2.0);
    framing.centre += from_centre / framing.zoom - from_centre / zoom;
    framing.zoom = zoom;
    move_to(framing);
}

void ImageView::pan_by(QPointF offset) {
    Framing framing = resolved_framing();
    framing.centre -= cv::Point2d(offset.x(), offset.y()) / framing.zoom;
    move_to(framing);
}

void ImageView::probe_at(QPointF position) {
    const cv::Point2d place = place_at(position);
    const cv::Point pixel(cvFloor(place.x + 0.5), cvFloor(place.y + 0.5));
    view_.cursor.set(cv::Rect({}, shown_.content.size()).contains(pixel) ? std::optional(pixel) : std::nullopt);
}

void ImageView::compose(const Viewport& on_device) {
    if (base_.empty() || on_device != base_viewport_) {
        base_ = shown_.pyramid->draw(on_device, cv_colour(backdrop_colour(palette())));
        base_viewport_ = on_device;
    }
    cv::Mat3b canvas = base_.clone();
    OverlayStyle style = *view_.overlays;
    style.line_scale *= devicePixelRatioF();
    if (shown_.inspection) draw_overlays(canvas, on_device, overlay_data(*shown_.inspection), style);
    composed_ = qt_image(canvas);
    composed_.setDevicePixelRatio(devicePixelRatioF());

    QPainter painter(&composed_);
    painter.setFont(font());
    draw_pixel_values(painter, viewport(), shown_.content, composed_);
    if (shown_.inspection && *view_.explanation) {
        draw_explanation(painter, viewport(), **view_.explanation, *view_.highlighted_candidate, *view_.overlays);
    }
}

void ImageView::paintEvent(QPaintEvent*) {
    QPainter painter(this);
    if (!shown_.pyramid) {
        painter.fillRect(rect(), backdrop_colour(palette()));
        painter.setPen(palette().color(QPalette::PlaceholderText));
        painter.drawText(rect().adjusted(20, 0, -20, 0), Qt::AlignCenter | Qt::TextWordWrap, placeholder_);
        return;
    }
    const Viewport logical = viewport();
    const double ratio = devicePixelRatioF();
    const Viewport on_device{
        {cvCeil(width() * ratio), cvCeil(height() * ratio)}, logical.zoom * ratio, logical.origin * ratio};
    if (composed_.isNull() || on_device != base_viewport_) compose(on_device);
    painter.drawImage(0, 0, composed_);
    if (*view_.cursor) draw_cursor(painter, logical, **view_.cursor, !underMouse());
}

void ImageView::wheelEvent(QWheelEvent* event) {
    zoom_by(std::pow(2, event->angleDelta().y() / 360.0), event->position());
    probe_at(event->position());
}

void ImageView::mousePressEvent(QMouseEvent* event) {
    if (event->button() == Qt::RightButton) return;
    drag_from_ = event->position();
    dragged_ = false;
}

void ImageView::mouseMoveEvent(QMouseEvent* event) {
    if (drag_from_ &&
        (dragged_ || (event->position() - *drag_from_).manhattanLength() >= QApplication::startDragDistance() / 2.0)) {
        dragged_ = true;
        setCursor(Qt::ClosedHandCursor);
        pan_by(event->position() - *drag_from_);
        drag_from_ = event->position();
    }
    probe_at(event->position());
}

void ImageView::mouseReleaseEvent(QMouseEvent* event) {
    if (drag_from_ && !dragged_ && event->button() == Qt::LeftButton) emit clicked(place_at(event->position()));
    drag_from_.reset();
    setCursor(Qt::CrossCursor);
}

void ImageView::mouseDoubleClickEvent(QMouseEvent*) {
    view_.framing.set({});
}

void ImageView::keyPressEvent(QKeyEvent* event) {
    const QPointF middle = QRectF(rect()).center();
    // With Shift, the keyboard's probe in the middle of the pane moves by single pixels.
    const double step = event->modifiers() & Qt::ShiftModifier ? viewport().zoom : 40;
    switch (event->key()) {
        case Qt::Key_Left:
            pan_by({step, 0});
            break;
        case Qt::Key_Right:
            pan_by({-step, 0});
            break;
        case Qt::Key_Up:
            pan_by({0, step});
            break;
        case Qt::Key_Down:
            pan_by({0, -step});
            break;
        case Qt::Key_Return:
        case Qt::Key_Enter:
            emit clicked(place_at(middle));
            break;
        default:
            QWidget::keyPressEvent(event);
            return;
    }
    probe_at(middle);
}

void ImageView::leaveEvent(QEvent*) {
    view_.cursor.set(std::nullopt);
}

void ImageView::changeEvent(QEvent* event) {
    if (event->type() != QEvent::PaletteChange && event->type() != QEvent::FontChange) return;
    base_.release();
    redraw();
}

}  // namespace depthlens::ui
