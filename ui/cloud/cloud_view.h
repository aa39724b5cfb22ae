#pragma once

#include <QWidget>

#include <functional>

#include "core/drawing/cloud_scene.h"
#include "ui/document/job_slot.h"
#include "ui/document/view_state.h"

class QOffscreenSurface;

namespace depthlens::ui {

class VtkRenderer;

/// A layer in 3D, which the user orbits, pans, zooms and picks from.
class CloudView : public QWidget {
    Q_OBJECT

public:
    explicit CloudView(ViewState& view);
    ~CloudView() override;

    /// Without a depth, the view is blank.
    void show_subject(const CloudSubject& subject);

    /// The camera that the present picture was drawn with, in device pixels.
    const Camera& viewer() const { return drawn_.viewer; }
    void zoom_by(double factor);
    /// Between the two points that were picked last, in the law's unit.
    std::optional<double> measured_distance() const;

signals:
    void menu_requested(QPoint global);

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void leaveEvent(QEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    struct Drawn : DrawnCloud {
        QImage image;
        CloudSubject subject;
        bool awaits_detail = false;
    };
    enum class Detail { Quick, Full };
    /// A point under the mouse. With two maps in one cloud, its pixel does not say which of them it is of.
    struct Hit {
        std::optional<cv::Point> pixel;
        bool is_before = false;
    };

    void invalidate();
    void draw(Detail detail);
    void draw_next();
    void turn(QPointF offset);
    void pan(QPointF offset);
    void pick(QPointF position);
    /// Changes the orbit, starting from where fitting has put the viewer.
    void steer(const std::function<void(Orbit&)>& change);
    Hit hit_at(QPointF position, int most_points) const;
    /// Of the map that was hit, unless another view has chosen another pixel since.
    std::optional<cv::Vec3d> point_of(const std::optional<cv::Point>& pixel, const Hit& hit) const;
    std::optional<QPointF> place_of(const std::optional<cv::Vec3d>& point) const;
    void draw_points(QPainter& painter) const;

    ViewState& view_;
    CloudSubject subject_;
    Drawn drawn_;
    QString failure_;
    bool stale_ = false;
    std::optional<QPointF> drag_from_;
    bool dragged_ = false;
    Hit hovered_, picked_, measured_from_;

    // These four belong to the worker's thread while it runs.
    std::unique_ptr<QOffscreenSurface> surface_;
    std::unique_ptr<VtkRenderer> renderer_;
    bool lacks_opengl_ = false;
    std::optional<CloudScene> scene_;
    JobSlot drawing_;
};

}  // namespace depthlens::ui
