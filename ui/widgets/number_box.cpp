#include "ui/widgets/number_box.h"

#include <QRegularExpression>

#include <cmath>

namespace depthlens::ui {

std::optional<double> typed_number(const QString& text, const QLocale& locale) {
    static const QRegularExpression thousands("^[+-]?[1-9][0-9]{0,2},[0-9]{3}$");
    QString number = text.trimmed();
    if (thousands.match(number).hasMatch() && locale.decimalPoint() != ",") return std::nullopt;
    bool is_number = false;
    const double value = number.replace(',', '.').toDouble(&is_number);
    return is_number && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

NumberBox::NumberBox() {
    setLocale(QLocale::c());
}

// The comma turns into a point as it is typed, so that the box shows how it was understood.
QValidator::State NumberBox::validate(QString& text, int& position) const {
    return QDoubleSpinBox::validate(text.replace(',', '.'), position);
}

}  // namespace depthlens::ui
