#include "ui/widgets/icons.h"

#include <QApplication>
#include <QIconEngine>
#include <QPainter>
#include <QPalette>

#include <map>
#include <vector>

namespace depthlens::ui {
namespace {

class DrawnIcon : public QIconEngine {
public:
    explicit DrawnIcon(std::function<void(QPainter&)> draw) : draw_(std::move(draw)) {}

    QIconEngine* clone() const override { return new DrawnIcon(draw_); }

    void paint(QPainter* painter, const QRect& area, QIcon::Mode mode, QIcon::State) override {
        const auto group = mode == QIcon::Disabled ? QPalette::Disabled : QPalette::Active;
        painter->save();
        painter->setRenderHint(QPainter::Antialiasing);
        painter->translate(area.topLeft());
        painter->scale(area.width() / 16.0, area.height() / 16.0);
        painter->setPen(QPen(QApplication::palette().color(group, QPalette::ButtonText), 1.2, Qt::SolidLine,
                             Qt::RoundCap, Qt::RoundJoin));
        draw_(*painter);
        painter->restore();
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
        QPixmap pixmap(size);
        pixmap.fill(Qt::transparent);
        QPainter painter(&pixmap);
        paint(&painter, pixmap.rect(), mode, state);
        return pixmap;
    }

private:
    std::function<void(QPainter&)> draw_;
};

using Points = std::vector<QPointF>;

struct Drawing {
    std::vector<Points> lines;
    std::vector<QRectF> boxes, circles;
    std::vector<Points> fills;
    QColor colour;  ///< the text's, unless it is given
};

Points corners(double left, double top, double right, double bottom) {
    return {{left, top}, {right, top}, {right, bottom}, {left, bottom}};
}

const std::map<Glyph, Drawing>& drawings() {
    const QRectF window(1.5, 2.5, 13, 11);
    const Points upright{{8, 2.5}, {8, 13.5}}, axes{{1.5, 2.5}, {1.5, 13.5}, {14.5, 13.5}};
    const QColor blue(66, 133, 226), orange(224, 122, 30), green(26, 160, 120), violet(160, 110, 220);
    static const std::map<Glyph, Drawing> all{
        {Glyph::Open,
         {.lines = {{{1.5, 13}, {1.5, 3}, {6, 3}, {7.5, 4.8}, {13, 4.8}, {13, 7}},
                    {{1.5, 13}, {3.8, 7}, {15, 7}, {12.8, 13}, {1.5, 13}}},
          .colour = blue}},
        {Glyph::Verdict,
         {.lines =
              {{{8, 1.5}, {13.5, 3.5}, {13.5, 8}, {11.8, 11.8}, {8, 14.5}, {4.2, 11.8}, {2.5, 8}, {2.5, 3.5}, {8, 1.5}},
               {{5.5, 7.8}, {7.4, 9.8}, {10.8, 5.8}}},
          .colour = orange}},
        {Glyph::Mend,
         {.lines = {{{2, 14}, {9, 7}},
                    {{3, 15}, {10, 8}},
                    {{11.5, 1.5}, {11.5, 6.5}},
                    {{9, 4}, {14, 4}},
                    {{5, 2.5}, {5, 5.5}},
                    {{3.5, 4}, {6.5, 4}},
                    {{13, 9.5}, {13, 12.5}},
                    {{11.5, 11}, {14.5, 11}}},
          .colour = green}},
        {Glyph::Compare,
         {.lines = {{{8, 1}, {8, 15}}}, .boxes = {window}, .fills = {corners(8, 2.5, 14.5, 13.5)}, .colour = violet}},
        {Glyph::OnePane, {.boxes = {window}}},
        {Glyph::TwoPanes, {.lines = {upright}, .boxes = {window}}},
        {Glyph::FourPanes, {.lines = {upright, {{1.5, 8}, {14.5, 8}}}, .boxes = {window}}},
        {Glyph::Wipe, {.lines = {{{8, 1}, {8, 15}}}, .boxes = {window}, .fills = {corners(8, 2.5, 14.5, 13.5)}}},
        {Glyph::Flip, {.lines = {{{2, 5}, {14, 5}, {11, 2}}, {{14, 11}, {2, 11}, {5, 14}}}}},
        {Glyph::Difference, {.lines = {{{8, 2.5}, {14, 13.5}, {2, 13.5}, {8, 2.5}}}}},
        {Glyph::Clouds,
         {.lines = {{{8, 1.5}, {14, 4.5}, {14, 11.5}, {8, 14.5}, {2, 11.5}, {2, 4.5}, {8, 1.5}},
                    {{2, 4.5}, {8, 7.5}, {14, 4.5}},
                    {{8, 7.5}, {8, 14.5}}}}},
        {Glyph::Fit,
         {.lines = {{{2, 6}, {2, 2.5}, {5.5, 2.5}},
                    {{10.5, 2.5}, {14, 2.5}, {14, 6}},
                    {{14, 10}, {14, 13.5}, {10.5, 13.5}},
                    {{5.5, 13.5}, {2, 13.5}, {2, 10}}}}},
        {Glyph::ActualSize,
         {.lines = {{{2, 5.5}, {4, 4}, {4, 12}}, {{11, 5.5}, {13, 4}, {13, 12}}},
          .circles = {{7.7, 6, 0.6, 0.6}, {7.7, 10, 0.6, 0.6}}}},
        {Glyph::Line, {.lines = {{{4.5, 11.5}, {11.5, 4.5}}}, .circles = {{1.5, 11.5, 3, 3}, {11.5, 1.5, 3, 3}}}},
        {Glyph::Rectangle,
         {.lines = {{{8, 11.5}, {2, 11.5}, {2, 2.5}, {13, 2.5}, {13, 7}},
                    {{12.5, 9}, {12.5, 15}},
                    {{9.5, 12}, {15.5, 12}}}}},
        {Glyph::Target,
         {.lines = {{{2, 2}, {14, 4}, {14, 12}, {2, 14}, {2, 2}}}, .circles = {{5, 5, 6, 6}, {7.6, 7.6, 0.8, 0.8}}}},
        {Glyph::Scores,
         {.lines = {{{1.5, 6}, {14.5, 6}}, {{1.5, 9.7}, {14.5, 9.7}}, {{6, 2.5}, {6, 13.5}}}, .boxes = {window}}},
        {Glyph::Profile, {.lines = {axes, {{3.5, 10.5}, {7, 10.5}, {8.5, 4.5}, {11.5, 4.5}, {14, 8}}}}},
        {Glyph::Histogram,
         {.lines = {axes}, .fills = {corners(3.5, 9, 6, 13), corners(7, 3.5, 9.5, 13), corners(10.5, 7, 13, 13)}}},
        {Glyph::Tune,
         {.lines =
              {{{1.5, 4.5}, {8, 4.5}}, {{12, 4.5}, {14.5, 4.5}}, {{1.5, 11.5}, {4, 11.5}}, {{8, 11.5}, {14.5, 11.5}}},
          .circles = {{8, 2.5, 4, 4}, {4, 9.5, 4, 4}}}},
        {Glyph::Figure,
         {.lines = {{{1.5, 11.5}, {5.5, 7.5}, {9, 11}, {11, 9}, {14.5, 12}}},
          .boxes = {window},
          .circles = {{10, 4.8, 1.8, 1.8}}}},
        {Glyph::Learn,
         {.lines = {{{8, 3}, {15, 6}, {8, 9}, {1, 6}, {8, 3}}, {{4, 7.6}, {4, 11.3}, {8, 13}, {12, 11.3}, {12, 7.6}}}}},
        {Glyph::Search, {.lines = {{{10, 10}, {14, 14}}}, .circles = {{2, 2, 9.2, 9.2}}}},
        {Glyph::LeftSide, {.boxes = {window}, .fills = {corners(1.5, 2.5, 5.5, 13.5)}}},
        {Glyph::RightSide, {.boxes = {window}, .fills = {corners(10.5, 2.5, 14.5, 13.5)}}},
        {Glyph::Overlays,
         {.lines = {{{8, 2}, {14.5, 5.5}, {8, 9}, {1.5, 5.5}, {8, 2}}, {{1.5, 9.5}, {8, 13}, {14.5, 9.5}}}}},
        {Glyph::Pin,
         {.lines = {{{8, 9}, {8, 13.5}}, {{6, 3}, {10, 3}, {9.5, 7}, {11.5, 9}, {4.5, 9}, {6.5, 7}, {6, 3}}},
          .fills = {{{6, 3}, {10, 3}, {9.5, 7}, {11.5, 9}, {4.5, 9}, {6.5, 7}}}}},
        {Glyph::Doubt,
         {.lines = {{{8, 2}, {14.5, 13.5}, {1.5, 13.5}, {8, 2}}, {{8, 6.2}, {8, 9.3}}},
          .circles = {{7.8, 11.2, 0.4, 0.4}},
          .colour = orange}}};
    return all;
}

void draw(QPainter& painter, const Drawing& drawing) {
    QPen pen = painter.pen();
    if (drawing.colour.isValid()) {
        pen.setColor(drawing.colour);
        pen.setWidthF(1.4);
    }
    painter.setPen(pen);
    for (const Points& line : drawing.lines) painter.drawPolyline(line.data(), static_cast<int>(line.size()));
    for (const QRectF& box : drawing.boxes) painter.drawRoundedRect(box, 1, 1);
    for (const QRectF& circle : drawing.circles) painter.drawEllipse(circle);
    painter.setPen(Qt::NoPen);
    painter.setBrush(pen.color());
    painter.setOpacity(0.7);
    for (const Points& fill : drawing.fills) painter.drawPolygon(fill.data(), static_cast<int>(fill.size()));
}

}  // namespace

QIcon icon(Glyph glyph) {
    return drawn_icon([glyph](QPainter& painter) { draw(painter, drawings().at(glyph)); });
}

QIcon drawn_icon(std::function<void(QPainter&)> draw) {
    return QIcon(new DrawnIcon(std::move(draw)));
}

}  // namespace depthlens::ui
