#pragma once

#include <QWidget>

#include "core/data/chart.h"

class QValueAxis;

namespace depthlens::ui {

/// One of series_colours, as it suits the palette.
QColor series_colour(int index, const QPalette& palette);

/// Rich text, for plots that share one legend.
QString legend_text(const Chart& chart, const QPalette& palette);

/// A chart of curves. All of Qt Charts is behind it.
class Plot : public QWidget {
    Q_OBJECT

public:
    Plot();

    /// `message` is shown in place of a chart without curves.
    void set_data(Chart data, const QString& message = {});
    const Chart& data() const { return data_; }

    QPoint place_of(cv::Point2d value) const;

    /// For a plot that has a legend of its own beside it.
    void hide_legend() { shows_legend_ = false; }

    QSize sizeHint() const override { return {400, 170}; }

signals:
    /// A click near a point of a curve.
    void picked(int curve, int point);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    class View;
    void rebuild();
    void add_curve(const Curve& curve, int colour);

    Chart data_;
    bool shows_legend_ = true;
    View* view_;
    QValueAxis* x_axis_;
    QValueAxis* y_axis_;
    QValueAxis* right_axis_;
};

}  // namespace depthlens::ui
