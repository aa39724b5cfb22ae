#pragma once

#include <QDoubleSpinBox>
#include <QLocale>

#include <optional>

namespace depthlens::ui {

/// A number as people type it, with a decimal point or a decimal comma. "1,000" could mean either of two, so it is read
/// only where `locale` itself writes a decimal comma.
std::optional<double> typed_number(const QString& text, const QLocale& locale = QLocale::system());

/// Shows a decimal point, and takes a comma for one.
class NumberBox : public QDoubleSpinBox {
public:
    NumberBox();

protected:
    QValidator::State validate(QString& text, int& position) const override;
};

}  // namespace depthlens::ui
