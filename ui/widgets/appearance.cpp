#include "ui/widgets/appearance.h"

#include <QApplication>
#include <QPainter>
#include <QPalette>
#include <QProxyStyle>
#include <QSettings>
#include <QStyleOption>
#include <QWidget>

#include <algorithm>

namespace depthlens::ui {
namespace {

QPalette palette_of(bool dark) {
    QPalette palette(dark ? QColor(58, 60, 66) : QColor(240, 241, 243),
                     dark ? QColor(43, 45, 50) : QColor(243, 244, 246));
    const QColor text = dark ? QColor(228, 230, 234) : QColor(28, 30, 34);
    for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText}) {
        palette.setColor(role, text);
        palette.setColor(QPalette::Disabled, role, QColor(135, 138, 145));
    }
    palette.setColor(QPalette::Base, dark ? QColor(31, 33, 37) : Qt::white);
    palette.setColor(QPalette::AlternateBase, dark ? QColor(38, 40, 45) : QColor(247, 248, 250));
    palette.setColor(QPalette::ToolTipBase, dark ? QColor(58, 60, 66) : Qt::white);
    palette.setColor(QPalette::Highlight, QColor(46, 116, 214));
    palette.setColor(QPalette::HighlightedText, Qt::white);
    palette.setColor(QPalette::Link, dark ? QColor(120, 175, 255) : QColor(20, 90, 190));
    return palette;
}

/// Fusion outlines an empty check box in a darker shade of the window, which a dark palette swallows.
class OutlinedIndicators : public QProxyStyle {
public:
    void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                       const QWidget* widget) const override {
        QProxyStyle::drawPrimitive(element, option, painter, widget);
        const bool is_round = element == PE_IndicatorRadioButton;
        if ((!is_round && element != PE_IndicatorCheckBox) || option->palette.window().color().lightness() > 128)
            return;
        painter->save();
        painter->setRenderHint(QPainter::Antialiasing);
        painter->setPen(QColor(255, 255, 255, option->state.testFlag(State_Enabled) ? 120 : 45));
        painter->setBrush(Qt::NoBrush);
        const QRectF box = QRectF(option->rect).adjusted(0.5, 0.5, -0.5, -0.5);
        is_round ? painter->drawEllipse(box) : painter->drawRect(box);
        painter->restore();
    }
};

}  // namespace

Appearance saved_appearance() {
    return static_cast<Appearance>(std::clamp(QSettings().value("appearance").toInt(), 0, 2));
}

void set_appearance(Appearance appearance) {
    static const QPalette desktop = [] {
        if (QApplication::style()->name() == "fusion") QApplication::setStyle(new OutlinedIndicators);
        return QApplication::palette();
    }();
    QPalette palette = appearance == Appearance::Desktop ? desktop : palette_of(appearance == Appearance::Dark);
    // Hints use this role, and the usual half-transparent colour is too faint to read at length.
    QColor hint = palette.color(QPalette::WindowText);
    hint.setAlpha(175);
    palette.setColor(QPalette::PlaceholderText, hint);
    QApplication::setPalette(palette);
    // A widget with a style sheet keeps the palette that it was polished with.
    for (QWidget* widget : QApplication::allWidgets()) {
        if (const QString sheet = widget->styleSheet(); !sheet.isEmpty()) widget->setStyleSheet(sheet);
    }
    if (appearance != saved_appearance()) QSettings().setValue("appearance", static_cast<int>(appearance));
}

}  // namespace depthlens::ui
