#pragma once

#include <QWidget>

#include "ui/document/view_state.h"

namespace depthlens::ui {

/// A layer made ready for drawing.
struct Shown {
    LayerContent content;
    ColourScale scale;
    std::shared_ptr<const Pyramid> pyramid;
    std::shared_ptr<const Inspection> inspection;  ///< for the overlays; null for none
};

/// Draws a layer with its overlays, and lets the user zoom, pan, probe and pick.
class ImageView : public QWidget {
    Q_OBJECT

public:
    explicit ImageView(ViewState& view);

    void show_layer(Shown shown);
    const Shown& shown() const { return shown_; }

    /// Drawn while there is no picture.
    void set_placeholder(const QString& text);

    /// In the widget's own coordinates.
    Viewport viewport() const;

    /// Keeps the picture under `anchor` in place.
    void zoom_by(double factor, QPointF anchor);

signals:
    void clicked(cv::Point2f place);

protected:
    void paintEvent(QPaintEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void leaveEvent(QEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    Framing resolved_framing() const;
    void move_to(Framing framing);
    void pan_by(QPointF offset);
    cv::Point2d place_at(QPointF position) const;
    void probe_at(QPointF position);
    void compose(const Viewport& on_device);
    void redraw();

    ViewState& view_;
    Shown shown_;
    QString placeholder_;
    cv::Mat3b base_;  ///< the picture alone, which outlasts a change of the overlays
    Viewport base_viewport_;
    QImage composed_;
    std::optional<QPointF> drag_from_;
    bool dragged_ = false;
};

}  // namespace depthlens::ui
