#include "ui/cloud/cloud_view.h"

#include <QMouseEvent>
#include <QOffscreenSurface>
#include <QPainter>
#include <QPainterPath>

#include <climits>
#include <cmath>
#include <future>

#include "core/base/error.h"
#include "ui/cloud/vtk_renderer.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/marks.h"

namespace depthlens::ui {
namespace {

/// While the view moves, this share of the comfortable number of points is drawn.
constexpr double quick_share = 0.12;
constexpr double comfortable_without_opengl = 1e6;
/// Hovering looks through no more points than this, so that it keeps up with the mouse.
constexpr int hovered_points = 400'000;

}  // namespace

CloudView::CloudView(ViewState& view) : view_(view) {
    setFocusPolicy(Qt::StrongFocus);
    setAttribute(Qt::WA_OpaquePaintEvent);
    setCursor(Qt::OpenHandCursor);
    setMouseTracking(true);
    // The right button also pans, so the menu waits for its release.
    setContextMenuPolicy(Qt::PreventContextMenu);
    watch_all(
        this, [this] { invalidate(); }, view.orbit, view.cloud_options, view.cloud_aids);
    watch_all(
        this, [this] { update(); }, view.picked_pixel, view.measured_from, view.cursor);
    connect(&drawing_, &JobSlot::failed, this, [this](const QString& message) {
        failure_ = message;
        drawn_ = {};
        update();
    });
    connect(&drawing_, &JobSlot::busy_changed, this, &CloudView::draw_next);
}

CloudView::~CloudView() {
    drawing_.disconnect();
    std::promise<void> released;
    drawing_.start([&](const JobSlot::Job&) {
        renderer_.reset();
        released.set_value();
    });
    released.get_future().wait();
}

void CloudView::show_subject(const CloudSubject& subject) {
    if (subject == subject_) return;
    // Framing each frame of a sequence afresh would shake the view.
    if (subject.frame && drawn_.subject.frame && subject.frame != drawn_.subject.frame) steer([](Orbit&) {});
    subject_ = subject;
    if (!subject.depth) {
        drawing_.cancel();
        drawn_ = {};
        update();
    }
    invalidate();
}

void CloudView::invalidate() {
    stale_ = true;
    draw_next();
}

// A drawing cannot be interrupted, so the next waits for it and then takes the newest state.
void CloudView::draw_next() {
    if (drawing_.busy() || !subject_.depth || size().isEmpty()) return;
    if (std::exchange(stale_, false)) {
        draw(Detail::Quick);
    } else if (drawn_.awaits_detail && !drag_from_) {
        draw(Detail::Full);
    }
}

void CloudView::draw(Detail detail) {
    if (!surface_) surface_ = VtkRenderer::make_surface();
    const double ratio = devicePixelRatioF();
    const cv::Size canvas(cvCeil(width() * ratio), cvCeil(height() * ratio));
    drawing_.start([=, this, subject = subject_, orbit = *view_.orbit, aids = *view_.cloud_aids,
                    options = cloud_option_table().read(*view_.cloud_options)](const JobSlot::Job& job) {
        try {
            if (!renderer_ && !lacks_opengl_) renderer_ = std::make_unique<VtkRenderer>(*surface_);
        } catch (const InputError&) {
            lacks_opengl_ = true;
        }
        if (!scene_ || !scene_->is_for(subject, options)) scene_.emplace(subject, options);
        const double most = (renderer_ ? renderer_->comfortable_points() : comfortable_without_opengl) *
                            (detail == Detail::Quick ? quick_share : 1);
        Drawn drawn{scene_->draw(
            {orbit, canvas, ratio, static_cast<double>(options.point_size), aids, most},
            [this](const CloudShot& shot) { return renderer_ ? renderer_->render(shot) : rasterise(shot); })};
        drawn.image = qt_image(std::exchange(drawn.picture, {}));
        drawn.image.setDevicePixelRatio(ratio);
        drawn.subject = subject;
        drawn.awaits_detail = drawn.is_thinned && detail == Detail::Quick;
        job.deliver([this, drawn] {
            drawn_ = drawn;
            failure_.clear();
            update();
        });
    });
}

void CloudView::paintEvent(QPaintEvent*) {
    QPainter painter(this);
    painter.fillRect(rect(), backdrop_colour(palette()));
    painter.setPen(palette().color(QPalette::PlaceholderText));
    if (drawn_.image.isNull()) {
        painter.drawText(rect().adjusted(20, 0, -20, 0), Qt::AlignCenter | Qt::TextWordWrap, failure_);
        return;
    }
    painter.drawImage(0, 0, drawn_.image);
    draw_sketch(painter, drawn_.guides, drawn_.image.devicePixelRatio());
    if (!drawn_.caveat.empty())
        draw_tag(painter, {6, height() - 6.0}, Qt::AlignLeft | Qt::AlignBottom, qt(drawn_.caveat));
    draw_points(painter);
}

std::optional<cv::Vec3d> CloudView::point_of(const std::optional<cv::Point>& pixel, const Hit& hit) const {
    const CloudSubject& subject = drawn_.subject;
    if (!subject.depth || !pixel || !cv::Rect({}, subject.depth->size()).contains(*pixel)) return std::nullopt;
    if (subject.depth == subject.frame->view(1).depth) return std::nullopt;
    const bool is_before = subject.before && hit.is_before && hit.pixel == pixel;
    const double z = distance_at(is_before ? *subject.before : *subject.depth, subject.law, *pixel);
    if (!(z > 0) || !std::isfinite(z)) return std::nullopt;
    return subject.frame->first().camera.back_project(*pixel, z);
}

std::optional<QPointF> CloudView::place_of(const std::optional<cv::Vec3d>& point) const {
    if (!point) return std::nullopt;
    const cv::Vec3d seen = transform(drawn_.viewer.camera_from_world, *point);
    if (!(seen[2] > 0)) return std::nullopt;
    const cv::Point2d at = (drawn_.viewer.project(seen) + cv::Point2d(0.5, 0.5)) / drawn_.image.devicePixelRatio();
    return QPointF(at.x, at.y);
}

std::optional<double> CloudView::measured_distance() const {
    const auto from = point_of(*view_.measured_from, measured_from_), to = point_of(*view_.picked_pixel, picked_);
    return from && to ? std::optional(cv::norm(*to - *from)) : std::nullopt;
}

void CloudView::draw_points(QPainter& painter) const {
    if (const auto cursor = place_of(point_of(*view_.cursor, hovered_)); cursor && !drag_from_)
        draw_crosshair(painter, *cursor);
    const std::optional<cv::Vec3d> point = point_of(*view_.picked_pixel, picked_);
    const std::optional<QPointF> picked = place_of(point);
    if (!point || !picked) return;
    const QString unit = qt(drawn_.subject.law.unit);
    if (const std::optional<QPointF> from = place_of(point_of(*view_.measured_from, measured_from_))) {
        QPainterPath line(*from);
        line.lineTo(*picked);
        painter.setRenderHint(QPainter::Antialiasing);
        stroke_with_rim(painter, line, Qt::white, 1.5);
        draw_ring(painter, *from);
        draw_tag(painter, (*from + *picked) / 2 - QPointF(0, 10), Qt::AlignLeft | Qt::AlignBottom,
                 number_text(measured_distance().value_or(NAN)) + " " + unit);
    }
    draw_ring(painter, *picked);
    draw_tag(painter, {6, 6}, Qt::AlignLeft | Qt::AlignTop,
             QString("X %1  Y %2  Z %3 %4")
                 .arg(number_text((*point)[0], 3), number_text((*point)[1], 3), number_text((*point)[2]), unit));
}

void CloudView::steer(const std::function<void(Orbit&)>& change) {
    view_.orbit.edit([&](Orbit& orbit) {
        if (orbit.fit && drawn_.cloud) {
            std::tie(orbit.range, orbit.shift) = std::tie(drawn_.orbit.range, drawn_.orbit.shift);
            orbit.fit = false;
        }
        change(orbit);
    });
}

void CloudView::zoom_by(double factor) {
    steer([factor](Orbit& orbit) { orbit.zoom_by(factor); });
}

void CloudView::turn(QPointF offset) {
    steer([&](Orbit& orbit) {
        orbit.yaw = std::remainder(orbit.yaw - 0.35 * offset.x(), 360);
        orbit.pitch = std::clamp(orbit.pitch + 0.35 * offset.y(), -90.0, 90.0);
    });
}

void CloudView::pan(QPointF offset) {
    if (drawn_.image.isNull()) return;
    const double per_point = devicePixelRatioF() / drawn_.viewer.fx;
    steer([&](Orbit& orbit) {
        orbit.shift -= orbit.axes() * cv::Vec3d(offset.x(), offset.y(), 0) * (orbit.range * per_point);
    });
}

CloudView::Hit CloudView::hit_at(QPointF position, int most_points) const {
    if (!drawn_.cloud) return {};
    const double ratio = devicePixelRatioF();
    const int index = pick_point(*drawn_.cloud, drawn_.viewer, {position.x() * ratio, position.y() * ratio}, 5 * ratio,
                                 1 + static_cast<int>(drawn_.cloud->points.size() / most_points));
    if (index < 0 || drawn_.cloud->pixels[index].x < 0) return {};
    const cv::Point pixel = drawn_.cloud->pixels[index];
    const auto miss = [&](bool is_before) {
        const std::optional<cv::Vec3d> point = point_of(pixel, {pixel, is_before});
        return point ? cv::norm(*point - cv::Vec3d(drawn_.cloud->points[index])) : HUGE_VAL;
    };
    return {pixel, miss(true) < miss(false)};
}

// Clicks go in twos: the second measures from the first, and the third starts afresh.
void CloudView::pick(QPointF position) {
    hovered_ = hit_at(position, INT_MAX);
    const bool is_same = hovered_.pixel == *view_.picked_pixel && hovered_.is_before == picked_.is_before;
    const bool is_second = hovered_.pixel && !*view_.measured_from && !is_same;
    measured_from_ = std::exchange(picked_, hovered_);
    view_.measured_from.set(is_second ? *view_.picked_pixel : std::nullopt);
    view_.picked_pixel.set(picked_.pixel);
    view_.cursor.set(picked_.pixel);
    update();
}

void CloudView::resizeEvent(QResizeEvent*) {
    invalidate();
}

void CloudView::leaveEvent(QEvent*) {
    view_.cursor.set(std::nullopt);
}

void CloudView::wheelEvent(QWheelEvent* event) {
    zoom_by(std::pow(2, event->angleDelta().y() / 600.0));
}

void CloudView::mousePressEvent(QMouseEvent* event) {
    drag_from_ = event->position();
    dragged_ = false;
}

void CloudView::mouseMoveEvent(QMouseEvent* event) {
    if (!drag_from_) {
        hovered_ = hit_at(event->position(), hovered_points);
        view_.cursor.set(hovered_.pixel);
        return;
    }
    const QPointF offset = event->position() - *drag_from_;
    if (!dragged_ && offset.manhattanLength() < 4) return;
    dragged_ = true;
    drag_from_ = event->position();
    event->buttons() == Qt::LeftButton && !(event->modifiers() & Qt::ShiftModifier) ? turn(offset) : pan(offset);
}

void CloudView::mouseReleaseEvent(QMouseEvent* event) {
    const bool is_click = std::exchange(drag_from_, std::nullopt) && !dragged_;
    if (is_click && event->button() == Qt::LeftButton) pick(event->position());
    if (is_click && event->button() == Qt::RightButton) emit menu_requested(event->globalPosition().toPoint());
    draw_next();
}

void CloudView::mouseDoubleClickEvent(QMouseEvent*) {
    view_.orbit.set(default_orbit);
}

void CloudView::keyPressEvent(QKeyEvent* event) {
    if (const std::optional<QPointF> direction = arrow_direction(*event)) {
        event->modifiers() & Qt::ShiftModifier ? pan(*direction * -20) : turn(*direction * -15);
    } else if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) {
        pick(QRectF(rect()).center());
    } else if (event->key() == Qt::Key_Menu) {
        emit menu_requested(mapToGlobal(rect().center()));
    } else {
        QWidget::keyPressEvent(event);
    }
}

}  // namespace depthlens::ui
