#include "tests/support/window_driver.h"

#include <QAction>
#include <QComboBox>
#include <QDropEvent>
#include <QFileDialog>
#include <QLabel>
#include <QLineEdit>
#include <QMessageBox>
#include <QMimeData>
#include <QPushButton>
#include <QSettings>
#include <QSlider>
#include <QStyle>
#include <QStyleOptionSlider>
#include <QTimer>

#include "ui/widgets/conversions.h"
#include "ui/window/screenshot.h"

namespace depthlens::test {

WindowDriver::WindowDriver() {
#ifdef __SANITIZE_THREAD__
    cv::setNumThreads(1);  // the sanitizer cannot see the locks of OpenCV's thread pool
#endif
    QSettings::setPath(QSettings::NativeFormat, QSettings::UserScope, ui::qt((scratch / "settings").string()));
    qputenv("XDG_CONFIG_HOME", (scratch / "settings").c_str());
    window_ = std::make_unique<ui::MainWindow>();
    window_->resize(1280, 720);
    window_->show();
    window_->activateWindow();
    if (!QTest::qWaitForWindowExposed(window_.get())) qFatal("the window did not appear");
}

QString WindowDriver::text_of(const QString& label) {
    return find<QLabel>(label).text();
}

void WindowDriver::trigger(const QString& action_text) {
    for (QAction* action : window_->findChildren<QAction*>()) {
        if (action->text().remove('&') != action_text) continue;
        action->trigger();
        settle();
        return;
    }
    qFatal("the window has no action %s", qPrintable(action_text));
}

void WindowDriver::choose(const QString& list, const QString& entry) {
    auto& box = find<QComboBox>(list);
    const int index = std::max(box.findData(entry), box.findText(entry));
    if (index < 0) qFatal("the list %s has no entry %s", qPrintable(list), qPrintable(entry));
    box.setCurrentIndex(index);
    emit box.activated(index);
    settle();
}

QString WindowDriver::save_through(const QString& action_text, const std::filesystem::path& path) {
    QCoreApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
    QString question;
    bool has_asked_to_save = false;
    QTimer answerer;
    QObject::connect(&answerer, &QTimer::timeout, [&] {
        if (auto* dialog = qobject_cast<QFileDialog*>(QApplication::activeModalWidget())) {
            dialog->setOption(QFileDialog::DontConfirmOverwrite);
            dialog->findChild<QLineEdit*>("fileNameEdit")->setText(ui::qt(path.string()));
            static_cast<QDialog*>(dialog)->accept();
        } else if (auto* box = qobject_cast<QMessageBox*>(QApplication::activeModalWidget())) {
            question = box->text();
            box->done(QMessageBox::No);
        } else if (auto* options = qobject_cast<QDialog*>(QApplication::activeModalWidget())) {
            auto* save = options->findChild<QPushButton*>("save_figure");
            // Queued, as this timer cannot answer the file dialog from inside its own call.
            if (!save)
                options->accept();
            else if (!std::exchange(has_asked_to_save, true))
                QMetaObject::invokeMethod(save, &QPushButton::click, Qt::QueuedConnection);
        }
    });
    answerer.start(10);
    trigger(action_text);
    if (QApplication::activeModalWidget())
        std::ignore = QTest::qWaitFor([] { return !QApplication::activeModalWidget(); }, 20000);
    return question;
}

void WindowDriver::drag_in(QWidget& widget, QPoint from, QPoint to, Qt::KeyboardModifiers held) {
    QTest::mousePress(&widget, Qt::LeftButton, held, from);
    move_mouse(widget, to, Qt::LeftButton);
    QTest::mouseRelease(&widget, Qt::LeftButton, held, to);
    settle();
}

void WindowDriver::drop(const std::vector<std::filesystem::path>& paths) {
    QList<QUrl> urls;
    for (const auto& path : paths) urls << QUrl::fromLocalFile(ui::qt(path.string()));
    QMimeData data;
    data.setUrls(urls);
    QDragEnterEvent enter({400, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QApplication::sendEvent(window_.get(), &enter);
    QDropEvent drop({400, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QApplication::sendEvent(window_.get(), &drop);
}

void WindowDriver::open_shifted_square() {
    drop({scratch.image("shifted.png", square_levels({4, 0})), scratch.image("colour.png", square_texture())});
    settle();
}

void WindowDriver::open_square_in_metres() {
    cv::Mat1w millimetres(square_frame, 2000);
    millimetres(square) = 1000;
    millimetres.rowRange(0, 24) = 0;
    document().open(
        {.texture = scratch.image("colour.png", square_texture()),
         .depth = scratch.image("depth_mm.png", millimetres),
         .camera = scratch.file("camera.json",
                                R"({"width": 320, "height": 240, "fx": 400, "fy": 400, "cx": 159.5, "cy": 119.5})")});
    settle();
}

void WindowDriver::click(const QString& button) {
    auto& found = find<QAbstractButton>(button);
    QTest::mouseClick(&found, Qt::LeftButton, {}, {8, found.height() / 2});
    settle();
}

void WindowDriver::move_mouse(QWidget& widget, QPoint to, Qt::MouseButtons held) {
    QMouseEvent move(QEvent::MouseMove, to, widget.mapToGlobal(to), Qt::NoButton, held, {});
    QApplication::sendEvent(&widget, &move);
}

void WindowDriver::drag(QSlider& slider, double to) {
    QStyleOptionSlider option;
    option.initFrom(&slider);
    option.maximum = slider.maximum();
    option.minimum = slider.minimum();
    option.sliderPosition = slider.value();
    const QPoint from =
        slider.style()->subControlRect(QStyle::CC_Slider, &option, QStyle::SC_SliderHandle, &slider).center();
    const QPoint target(static_cast<int>(to * slider.width()), from.y());
    QTest::mousePress(&slider, Qt::LeftButton, {}, from);
    for (int step = 1; step <= 8; ++step) move_mouse(slider, from + (target - from) * step / 8, Qt::LeftButton);
    QTest::mouseRelease(&slider, Qt::LeftButton, {}, target);
}

void WindowDriver::click_on(ui::Plot& plot, cv::Point2d value) {
    QTest::mouseClick(plot.childAt(plot.place_of(value)), Qt::LeftButton, {}, plot.place_of(value));
    settle();
}

void WindowDriver::settle() {
    ui::wait_until_settled();
}

QPoint WindowDriver::on_screen(cv::Point2d place, int pane) {
    const cv::Point2d point = image(pane).viewport().to_canvas(place);
    return {cvFloor(point.x), cvFloor(point.y)};
}

int WindowDriver::pixels_in(int channel, int pane) {
    return cv::countNonZero(pixels_strong_in(image(pane), channel));
}

cv::Mat1b WindowDriver::pixels_strong_in(QWidget& widget, int channel) {
    QImage grabbed = widget.grab().toImage().convertToFormat(QImage::Format_BGR888);
    std::vector<cv::Mat> planes;
    cv::split(cv::Mat(grabbed.height(), grabbed.width(), CV_8UC3, grabbed.bits(), grabbed.bytesPerLine()), planes);
    return planes[channel] - cv::max(planes[(channel + 1) % 3], planes[(channel + 2) % 3]) > 90;
}

}  // namespace depthlens::test

#ifdef __SANITIZE_ADDRESS__
// Once Mesa's driver is unloaded, what its static variables hold would look like a leak.
extern "C" int dlclose(void*) noexcept {
    return 0;
}
#endif
