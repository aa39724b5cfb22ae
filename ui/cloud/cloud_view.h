#pragma once

#include <QWidget>

#include "ui/cloud/cloud_scene.h"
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

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void changeEvent(QEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    struct Drawn {
        QImage image;
        Camera viewer;
        CloudSubject subject;
        std::shared_ptr<const PointCloud> cloud;
        DistanceLaw law;
        bool thinned = false;
    };
    enum class Detail { Quick, Full };

    void invalidate();
    void draw(Detail detail);
    void draw_next();
    void turn(QPointF offset);
    void pan(QPointF offset);
    void pick(QPointF position);
    void draw_picked_point(QPainter& painter) const;

    ViewState& view_;
    CloudSubject subject_;
    Drawn drawn_;
    QString failure_;
    bool stale_ = false;
    std::optional<QPointF> drag_from_;
    bool dragged_ = false;

    // These three belong to the worker's thread while it runs.
    std::unique_ptr<QOffscreenSurface> surface_;
    std::unique_ptr<VtkRenderer> renderer_;
    std::optional<CloudScene> scene_;
    JobSlot drawing_;
};

}  // namespace depthlens::ui
