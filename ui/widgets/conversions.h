#pragma once

#include <QColor>
#include <QImage>
#include <QString>

#include <opencv2/core.hpp>

#include <filesystem>
#include <optional>
#include <string_view>

class QKeyEvent;

namespace depthlens::ui {

inline QString qt(std::string_view text) {
    return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

inline std::filesystem::path path_of(const QString& name) {
    return name.toStdString();
}

inline QColor qt_colour(cv::Vec3b colour) {
    return {colour[2], colour[1], colour[0]};
}

inline cv::Vec3b cv_colour(const QColor& colour) {
    return cv::Vec3i(colour.blue(), colour.green(), colour.red());
}

/// A copy in the format that Qt draws fastest.
QImage qt_image(const cv::Mat3b& picture);

cv::Mat3b cv_picture(const QImage& image);

/// With `digits` significant digits and no exponent, for the magnitudes that depth has.
QString number_text(double value, int digits = 4);

/// A unit step on the screen, if the key is an arrow.
std::optional<QPointF> arrow_direction(const QKeyEvent& event);

/// A share from 0 to 1, as "2.13 %".
QString percent_text(double share, int decimals = 2);

/// Makes text safe for a tooltip, which would otherwise read markup in it, and lets it wrap.
QString tooltip_text(const QString& plain);

/// Makes text safe for a menu, which would otherwise take an ampersand for a shortcut.
QString menu_text(QString plain);

inline QString capitalised(std::string_view word) {
    return qt(word.substr(0, 1)).toUpper() + qt(word.substr(1));
}

}  // namespace depthlens::ui
