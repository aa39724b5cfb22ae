#pragma once

#include <QWidget>

#include <opencv2/core/types.hpp>

#include <optional>

class QValueAxis;

namespace depthlens::ui {

/// Okabe and Ito's colours, which people with any colour vision can tell apart.
QColor series_colour(int index, const QPalette& palette);

struct Curve {
    enum class Style { Line, Steps, Dots, LineWithDots };

    QString name;                     ///< plain text
    std::vector<cv::Point2d> points;  ///< a NaN breaks the line
    Style style = Style::Line;
    int colour = -1;  ///< of the plot's colour-blind-safe series; by default, the curve's place in the list
};

struct PlotData {
    QString x_title, y_title;
    std::vector<Curve> curves;
    QString message;  ///< shown in place of an empty plot
    std::optional<std::pair<double, double>> x_range, y_range;
    bool curves_overlap = false;
};

/// A chart of curves. All of Qt Charts is behind it.
class Plot : public QWidget {
    Q_OBJECT

public:
    Plot();

    void set_data(PlotData data);
    const PlotData& data() const { return data_; }

    /// A vertical line, for the present frame or setting.
    void set_marker(std::optional<double> x);

    /// Where a point of the data is on the widget.
    QPoint position_of(cv::Point2d point) const;

    QSize sizeHint() const override { return {400, 170}; }

signals:
    /// On a click, and while dragging.
    void pressed(cv::Point2d point);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    class View;
    void rebuild();
    void add_curve(const Curve& curve, int colour);

    PlotData data_;
    View* view_;
    QValueAxis* x_axis_;
    QValueAxis* y_axis_;
};

}  // namespace depthlens::ui
