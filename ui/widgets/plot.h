#pragma once

#include <QWidget>

#include "core/model/chart.h"

class QValueAxis;

namespace depthlens::ui {

/// Okabe and Ito's colours, which people with any colour vision can tell apart.
QColor series_colour(int index, const QPalette& palette);

/// A chart of curves. All of Qt Charts is behind it.
class Plot : public QWidget {
    Q_OBJECT

public:
    Plot();

    /// `message` is shown in place of a chart without curves.
    void set_data(Chart data, const QString& message = {});
    const Chart& data() const { return data_; }

    QSize sizeHint() const override { return {400, 170}; }

protected:
    void resizeEvent(QResizeEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    class View;
    void rebuild();
    void add_curve(const Curve& curve, int colour);

    Chart data_;
    View* view_;
    QValueAxis* x_axis_;
    QValueAxis* y_axis_;
};

}  // namespace depthlens::ui
