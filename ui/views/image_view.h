#pragma once

#include <QTimer>
#include <QWidget>

#include "ui/views/composer.h"

namespace depthlens::ui {

/// Draws a layer with its overlays, and lets the user zoom, pan, probe and pick.
class ImageView : public QWidget {
    Q_OBJECT

public:
    explicit ImageView(ViewState& view);

    /// A second layer is wiped or flipped against the first.
    void show_layers(Shown first, Shown second, std::optional<Composition> of_first = {});
    /// For a layer of the shown one's size.
    Composition begin_composition() const { return first_.begin(*this, viewport(), view_); }
    const Shown& shown() const { return first_.shown(); }

    /// Drawn while there is no picture.
    void set_placeholder(const QString& text);

    const QString& placeholder() const { return placeholder_; }
    /// Says what the picture is, where no layer's name does.
    void set_caption(const QString& text);
    const QString& caption() const { return caption_; }
    /// The part of the picture that is in view.
    cv::Rect pixels_in_view() const;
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
    cv::Point pixel_at(QPointF position) const;
    void drag_to(QPointF position);
    bool paints() const { return view_.brush->has_value() && shown().pyramid && !shown().is_diagram; }
    void paint_to(cv::Point pixel);
    void draw_second(QPainter& painter);
    bool wipes() const;
    bool on_divider(QPointF position) const;
    void move_divider(double to);
    void redraw();

    enum class Gesture { Pan, Wipe, Line, Rectangle, Paint };

    ViewState& view_;
    Composer first_, second_;
    QString placeholder_, caption_;
    double wipe_ = 0.5;  ///< share of the width
    bool flipped_ = false;
    QTimer flipper_;
    Gesture gesture_ = Gesture::Pan;
    std::optional<QPointF> drag_from_;
    // Shared only when the drag ends: they open the drawer, which would move the picture under the mouse.
    std::optional<Line> drawn_line_;
    cv::Rect drawn_rectangle_;
    bool dragged_ = false;
};

}  // namespace depthlens::ui
