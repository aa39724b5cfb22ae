#include "ui/views/image_view.h"

#include <QApplication>
#include <QMouseEvent>
#include <QPainter>

#include <cmath>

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
    watch_all(
        this, [this] { update(); }, view_.framing, view_.cursor, view_.line, view_.rectangle, view_.compare_mode,
        view_.brush, view_.picked_pixel, view_.drawer, view_.finding, view_.drag_tool);
    watch_all(
        this, [this] { redraw(); }, view_.overlays, view_.explanation, view_.highlighted_candidate);
    flipper_.setInterval(700);
    connect(&flipper_, &QTimer::timeout, this, [this] {
        flipped_ = !flipped_;
        update();
    });
}

void ImageView::show_layers(Shown first, Shown second, std::optional<Composition> of_first) {
    first_.show(std::move(first), std::move(of_first));
    second_.show(std::move(second));
    const bool flips = second_.shown().pyramid && *view_.compare_mode == CompareMode::Flip;
    if (flips != flipper_.isActive()) flips ? flipper_.start() : flipper_.stop();
    update();
}

bool ImageView::wipes() const {
    return second_.shown().pyramid && *view_.compare_mode == CompareMode::Wipe;
}

void ImageView::set_placeholder(const QString& text) {
    placeholder_ = text;
    update();
}

void ImageView::set_caption(const QString& text) {
    caption_ = text;
    update();
}

cv::Rect ImageView::pixels_in_view() const {
    return viewport().visible(shown().content.size());
}

void ImageView::redraw() {
    first_.redraw();
    second_.redraw();
    update();
}

Framing ImageView::resolved_framing() const {
    const cv::Size size = shown().content.size();
    if ((!view_.framing->fit && !shown().is_diagram) || size.empty()) return *view_.framing;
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
    const cv::Size size = shown().content.size();
    if (size.empty() || shown().is_diagram) return;
    framing.fit = false;
    framing.centre = {std::clamp(framing.centre.x, -0.5, size.width - 0.5),
                      std::clamp(framing.centre.y, -0.5, size.height - 0.5)};
    view_.framing.set(framing);
}

void ImageView::zoom_by(double factor, QPointF anchor) {
    const cv::Size size = shown().content.size();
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

cv::Point ImageView::pixel_at(QPointF position) const {
    const cv::Point2d place = place_at(position);
    return {cvFloor(place.x + 0.5), cvFloor(place.y + 0.5)};
}

void ImageView::probe_at(QPointF position) {
    const cv::Point pixel = pixel_at(position);
    view_.cursor.set(cv::Rect({}, shown().content.size()).contains(pixel) ? std::optional(pixel) : std::nullopt);
}

void ImageView::draw_second(QPainter& painter) {
    if (wipes()) {
        const int x = qRound(wipe_ * width());
        painter.setClipRect(x, 0, width(), height());
        painter.drawImage(0, 0, second_.image(*this, viewport(), view_));
        painter.setClipping(false);
        draw_divider(painter, x, height());
        draw_tag(painter, {x - 8.0, 6}, Qt::AlignRight | Qt::AlignTop, qt(shown().name));
        draw_tag(painter, {x + 8.0, 6}, Qt::AlignLeft | Qt::AlignTop, qt(second_.shown().name));
        return;
    }
    if (flipped_) painter.drawImage(0, 0, second_.image(*this, viewport(), view_));
    draw_tag(painter, {6, 6}, Qt::AlignLeft | Qt::AlignTop, qt(flipped_ ? second_.shown().name : shown().name));
}

void ImageView::paintEvent(QPaintEvent*) {
    QPainter painter(this);
    if (!shown().pyramid) {
        painter.fillRect(rect(), backdrop_colour(palette()));
        painter.setPen(palette().color(QPalette::PlaceholderText));
        painter.drawText(rect().adjusted(20, 0, -20, 0), Qt::AlignCenter | Qt::TextWordWrap, placeholder_);
        return;
    }
    painter.drawImage(0, 0, first_.image(*this, viewport(), view_));
    if (second_.shown().pyramid) draw_second(painter);
    if (!caption_.isEmpty()) draw_tag(painter, {6, 6}, Qt::AlignLeft | Qt::AlignTop, caption_);
    if (*view_.finding && !shown().is_diagram)
        draw_finding(painter, viewport(), **view_.finding, shown().content.size());
    draw_selection(painter, viewport(), drawn_line_ ? drawn_line_ : *view_.line,
                   drawn_rectangle_.empty() ? *view_.rectangle : drawn_rectangle_);
    if (*view_.picked_pixel && *view_.drawer == DrawerTab::Charts && !shown().is_diagram)
        draw_circle(painter, viewport(), **view_.picked_pixel, 6 / viewport().zoom);
    if (*view_.drag_tool != DragTool::Pan && !drag_from_)
        draw_tag(painter, {6, height() - 6.0}, Qt::AlignLeft | Qt::AlignBottom,
                 *view_.drag_tool == DragTool::Line ? tr("Drag a line") : tr("Drag a rectangle"));
    if (*view_.cursor) draw_cursor(painter, viewport(), **view_.cursor, !underMouse());
    if (*view_.cursor && paints()) draw_circle(painter, viewport(), **view_.cursor, (*view_.brush)->radius);
}

void ImageView::wheelEvent(QWheelEvent* event) {
    zoom_by(std::pow(2, event->angleDelta().y() / 360.0), event->position());
    probe_at(event->position());
}

void ImageView::mousePressEvent(QMouseEvent* event) {
    if (event->button() == Qt::RightButton || !shown().pyramid) return;
    drag_from_ = event->position();
    dragged_ = false;
    const DragTool tool = event->button() == Qt::LeftButton ? *view_.drag_tool : DragTool::Pan;
    gesture_ = event->modifiers() & Qt::ShiftModifier || tool == DragTool::Line          ? Gesture::Line
               : event->modifiers() & Qt::ControlModifier || tool == DragTool::Rectangle ? Gesture::Rectangle
               : on_divider(event->position())                                           ? Gesture::Wipe
                                                                                         : Gesture::Pan;
    if (gesture_ != Gesture::Pan || !paints() || event->button() != Qt::LeftButton) return;
    gesture_ = Gesture::Paint;
    dragged_ = true;
    paint_to(pixel_at(event->position()));
}

void ImageView::paint_to(cv::Point pixel) {
    if (!paints()) return;
    view_.stroke.edit([&](std::optional<Stroke>& stroke) {
        if (!stroke) stroke = {**view_.brush};
        if (stroke->path.empty() || stroke->path.back() != pixel) stroke->path.push_back(pixel);
    });
}

bool ImageView::on_divider(QPointF position) const {
    return wipes() && std::abs(position.x() - wipe_ * width()) < 12;
}

void ImageView::move_divider(double to) {
    wipe_ = std::clamp(to, 0.01, 0.99);
    update();
}

void ImageView::drag_to(QPointF position) {
    const auto inside = [size = shown().content.size(), this](QPointF at) {
        const cv::Point pixel = pixel_at(at);
        return cv::Point(std::max(0, std::min(pixel.x, size.width - 1)),
                         std::max(0, std::min(pixel.y, size.height - 1)));
    };
    switch (gesture_) {
        case Gesture::Pan:
            setCursor(Qt::ClosedHandCursor);
            pan_by(position - *std::exchange(drag_from_, position));
            break;
        case Gesture::Paint:
            paint_to(inside(position));
            break;
        case Gesture::Wipe:
            move_divider(position.x() / width());
            break;
        case Gesture::Line:
            drawn_line_ = Line{inside(*drag_from_), inside(position)};
            break;
        case Gesture::Rectangle:
            drawn_rectangle_ = cv::Rect(inside(*drag_from_), inside(position)) + cv::Size(1, 1);
            break;
    }
    update();
}

void ImageView::mouseMoveEvent(QMouseEvent* event) {
    if (!drag_from_) {
        setCursor(on_divider(event->position()) ? Qt::SplitHCursor : Qt::CrossCursor);
    } else if (dragged_ ||
               (event->position() - *drag_from_).manhattanLength() >= QApplication::startDragDistance() / 2.0) {
        dragged_ = true;
        drag_to(event->position());
    }
    probe_at(event->position());
}

void ImageView::mouseReleaseEvent(QMouseEvent* event) {
    if (drag_from_ && !dragged_ && event->button() == Qt::LeftButton) emit clicked(place_at(event->position()));
    drag_from_.reset();
    view_.stroke.set(std::nullopt);
    const bool has_drawn = drawn_line_ || !drawn_rectangle_.empty();
    if (drawn_line_) view_.line.set(std::exchange(drawn_line_, std::nullopt));
    if (!drawn_rectangle_.empty()) view_.rectangle.set(std::exchange(drawn_rectangle_, {}));
    if (has_drawn) view_.drag_tool.set(DragTool::Pan);
    setCursor(Qt::CrossCursor);
}

void ImageView::mouseDoubleClickEvent(QMouseEvent* event) {
    paints() ? mousePressEvent(event) : view_.framing.set({});
}

void ImageView::keyPressEvent(QKeyEvent* event) {
    const QPointF middle = QRectF(rect()).center();
    // With Shift, the keyboard's probe in the middle of the pane moves by single pixels.
    const double step = event->modifiers() & Qt::ShiftModifier ? viewport().zoom : 40;
    if (const std::optional<QPointF> direction = arrow_direction(*event)) {
        wipes() && event->modifiers() & Qt::ControlModifier ? move_divider(wipe_ + direction->x() / 25)
                                                            : pan_by(*direction * -step);
    } else if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) {
        if (paints()) {
            for (const int along : {0, (*view_.brush)->radius / 3}) paint_to(pixel_at(middle) + cv::Point(along, 0));
            view_.stroke.set(std::nullopt);
        } else {
            emit clicked(place_at(middle));
        }
    } else {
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
    redraw();
}

}  // namespace depthlens::ui
