#pragma once

#include <QAbstractSlider>
#include <QPixmap>

#include "ui/widgets/plot.h"

namespace depthlens::ui {

/// A slider over the frames whose groove is a plot of their scores, with a mark at each frame that has a fault.
class TimelineStrip : public QAbstractSlider {
    Q_OBJECT

public:
    struct Mark {
        double frame = 0;  ///< half-way between two for frames that are absent
        QString text;
    };

    TimelineStrip();

    /// With `each_own_scale`, curves of different quantities each fill the height.
    void set_curves(std::vector<Curve> curves, const QString& unit, bool each_own_scale);
    void set_marks(std::vector<Mark> marks);
    const std::vector<Curve>& curves() const { return curves_; }
    const std::vector<Mark>& marks() const { return marks_; }

    double x_of(double frame) const;
    QSize sizeHint() const override { return {300, 4 * fontMetrics().height()}; }

protected:
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;

private:
    void draw_plot();
    void draw_labels(QPainter& painter) const;

    std::vector<Curve> curves_;
    QString unit_;
    bool each_own_scale_ = false;
    std::vector<Mark> marks_;
    QPixmap plot_;
};

}  // namespace depthlens::ui
