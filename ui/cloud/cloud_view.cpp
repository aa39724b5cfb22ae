#include "ui/cloud/cloud_view.h"

#include <QMouseEvent>
#include <QOffscreenSurface>
#include <QPainter>

#include <cmath>
#include <future>

#include "ui/cloud/vtk_renderer.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/marks.h"

namespace depthlens::ui {
namespace {

/// While the view moves, this share of the comfortable number of points is drawn.
constexpr double quick_share = 0.12;

}  // namespace

CloudView::CloudView(ViewState& view) : view_(view) {
    setFocusPolicy(Qt::StrongFocus);
    setAttribute(Qt::WA_OpaquePaintEvent);
    setCursor(Qt::OpenHandCursor);
    view.orbit.watch(this, [this] { invalidate(); });
    view.cloud_options.watch(this, [this] { invalidate(); });
    view.picked_pixel.watch(this, [this] { update(); });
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
    } else if (drawn_.thinned && !drag_from_) {
        draw(Detail::Full);
    }
}

void CloudView::draw(Detail detail) {
    if (!surface_) surface_ = VtkRenderer::make_surface();
    const double ratio = devicePixelRatioF();
    const cv::Size canvas(cvCeil(width() * ratio), cvCeil(height() * ratio));
    drawing_.start([=, this, subject = subject_, orbit = *view_.orbit,
                    options = cloud_option_table().read(*view_.cloud_options),
                    background = cv_colour(backdrop_colour(palette()))](const JobSlot::Job& job) {
        if (!renderer_) renderer_ = std::make_unique<VtkRenderer>(*surface_);
        if (!scene_ || !scene_->is_for(subject, options)) scene_.emplace(subject, options);
        const double most = renderer_->comfortable_points() * (detail == Detail::Quick ? quick_share : 1);
        int stride = 1;
        const CloudPtr cloud = scene_->cloud(most, stride);
        const Camera& camera = subject.frame->first().camera;
        const Camera viewer = viewer_camera(orbit, camera, scene_->pivot_distance(), canvas);
        // Thinned points grow, to cover what the full cloud would.
        const double spacing = stride > 1 ? std::min(stride * viewer.fx / camera.fx / orbit.range + 0.6, 8.0) : 0;
        QImage image = qt_image(renderer_->render({cloud, viewer, std::max(options.point_size * ratio, spacing),
                                                   scene_->pivot_distance(), subject.lit, background}));
        image.setDevicePixelRatio(ratio);
        job.deliver(
            [this, drawn = Drawn{image, viewer, subject, cloud, scene_->law(), stride > 1 && detail == Detail::Quick}] {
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
    const Frame& frame = *drawn_.subject.frame;
    const bool distances_assumed = drawn_.law.assumed;
    if (distances_assumed || frame.first().camera.assumed) {
        draw_tag(painter, {6, height() - 6.0}, Qt::AlignLeft | Qt::AlignBottom,
                 distances_assumed ? tr("Distances assumed") : tr("Camera assumed"));
    }
    draw_picked_point(painter);
}

void CloudView::draw_picked_point(QPainter& painter) const {
    const DepthMap& depth = *drawn_.subject.depth;
    const std::optional<cv::Point>& pixel = *view_.picked_pixel;
    if (!pixel || !cv::Rect({}, depth.size()).contains(*pixel)) return;
    if (drawn_.subject.depth == drawn_.subject.frame->view(1).depth) return;
    const double z = distance_at(depth, drawn_.law, *pixel);
    const cv::Vec3d point = drawn_.subject.frame->first().camera.back_project(*pixel, z);
    const cv::Vec3d seen = transform(drawn_.viewer.camera_from_world, point);
    if (!(seen[2] > 0)) return;
    const cv::Point2d at = (drawn_.viewer.project(seen) + cv::Point2d(0.5, 0.5)) / drawn_.image.devicePixelRatio();
    draw_ring(painter, {at.x, at.y});
    draw_tag(painter, {6, 6}, Qt::AlignLeft | Qt::AlignTop,
             QString("X %1  Y %2  Z %3 %4")
                 .arg(number_text(point[0], 3), number_text(point[1], 3), number_text(point[2]), qt(drawn_.law.unit)));
}

void CloudView::turn(QPointF offset) {
    view_.orbit.edit([&](Orbit& orbit) {
        orbit.yaw = std::remainder(orbit.yaw - 0.35 * offset.x(), 360);
        orbit.pitch = std::clamp(orbit.pitch + 0.35 * offset.y(), -90.0, 90.0);
    });
}

void CloudView::pan(QPointF offset) {
    if (drawn_.image.isNull()) return;
    const double per_point = devicePixelRatioF() / drawn_.viewer.fx;
    view_.orbit.edit([&](Orbit& orbit) {
        orbit.shift -= orbit.axes() * cv::Vec3d(offset.x(), offset.y(), 0) * (orbit.range * per_point);
    });
}

void CloudView::pick(QPointF position) {
    if (!drawn_.cloud) return;
    const double ratio = devicePixelRatioF();
    const int index = pick_point(*drawn_.cloud, drawn_.viewer, {position.x() * ratio, position.y() * ratio}, 5 * ratio);
    view_.picked_pixel.set(index < 0 ? std::nullopt : std::optional(drawn_.cloud->pixels[index]));
    view_.cursor.set(*view_.picked_pixel);
}

void CloudView::resizeEvent(QResizeEvent*) {
    invalidate();
}

void CloudView::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange) invalidate();
}

void CloudView::wheelEvent(QWheelEvent* event) {
    view_.orbit.edit([&](Orbit& orbit) { orbit.zoom_by(std::pow(2, event->angleDelta().y() / 600.0)); });
}

void CloudView::mousePressEvent(QMouseEvent* event) {
    drag_from_ = event->position();
    dragged_ = false;
}

void CloudView::mouseMoveEvent(QMouseEvent* event) {
    if (!drag_from_) return;
    const QPointF offset = event->position() - *drag_from_;
    if (!dragged_ && offset.manhattanLength() < 4) return;
    dragged_ = true;
    drag_from_ = event->position();
    event->buttons() == Qt::LeftButton && !(event->modifiers() & Qt::ShiftModifier) ? turn(offset) : pan(offset);
}

void CloudView::mouseReleaseEvent(QMouseEvent* event) {
    if (drag_from_ && !dragged_ && event->button() == Qt::LeftButton) pick(event->position());
    drag_from_.reset();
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
    } else {
        QWidget::keyPressEvent(event);
    }
}

}  // namespace depthlens::ui
