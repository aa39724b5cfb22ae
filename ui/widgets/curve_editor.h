#pragma once

#include <QWidget>

#include "core/methods/coding/nonlinear_depth.h"

namespace depthlens::ui {

/// Shows how levels become a codec's samples, with nodes that the mouse or the keyboard moves across the diagonal.
class CurveEditor : public QWidget {
    Q_OBJECT

public:
    CurveEditor();

    /// A law is shown with the nodes that lie nearest to it.
    void show_curve(const DepthCurve& curve);

    /// Of node 1 to the number of deviations.
    QPointF place_of_node(int node) const;

    QSize sizeHint() const override;

signals:
    void edited(const Deviations& deviations);

protected:
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    QRectF plot_area() const;
    QPointF place_of(double level, double sample) const;
    void move_node(int deviation);
    void use_nodes(int count);

    DepthCurve curve_;
    Deviations nodes_;
    int chosen_ = 1;
    bool dragging_ = false;
};

}  // namespace depthlens::ui
