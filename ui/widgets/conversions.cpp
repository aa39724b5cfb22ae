#include "ui/widgets/conversions.h"

#include <QKeyEvent>
#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>

namespace depthlens::ui {

QImage qt_image(const cv::Mat3b& picture) {
    QImage image(picture.cols, picture.rows, QImage::Format_RGB32);
    if (image.isNull()) return image;
    cv::Mat pixels(picture.size(), CV_8UC4, image.bits(), image.bytesPerLine());
    cv::cvtColor(picture, pixels, cv::COLOR_BGR2BGRA);
    return image;
}

cv::Mat3b cv_picture(const QImage& image) {
    QImage bgr = image.convertToFormat(QImage::Format_BGR888);
    return cv::Mat(bgr.height(), bgr.width(), CV_8UC3, bgr.bits(), bgr.bytesPerLine()).clone();
}

QString number_text(double value, int digits) {
    if (std::isnan(value)) return "–";
    const double size = std::abs(value);
    if (size >= 1e9 || (size > 0 && size < 1e-4)) return QString::number(value, 'g', digits);
    if (value == std::floor(value)) return QString::number(value, 'f', 0);
    return QString::number(value, 'f', std::max(0, digits - 1 - static_cast<int>(std::floor(std::log10(size)))));
}

std::optional<QPointF> arrow_direction(const QKeyEvent& event) {
    switch (event.key()) {
        case Qt::Key_Left:
            return QPointF(-1, 0);
        case Qt::Key_Right:
            return QPointF(1, 0);
        case Qt::Key_Up:
            return QPointF(0, -1);
        case Qt::Key_Down:
            return QPointF(0, 1);
        default:
            return std::nullopt;
    }
}

QString percent_text(double share, int decimals) {
    return std::isnan(share) ? "–" : QString::number(100 * share, 'f', decimals) + " %";
}

QString tooltip_text(const QString& plain) {
    return "<qt>" + plain.toHtmlEscaped().replace('\n', "<br>") + "</qt>";
}

QString menu_text(QString plain) {
    return plain.replace('&', "&&");
}

}  // namespace depthlens::ui
