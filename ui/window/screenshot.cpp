#include "ui/window/screenshot.h"

#include <QEventLoop>
#include <QImage>
#include <QTimer>

#include "core/io/image_file.h"
#include "ui/document/job_slot.h"

namespace depthlens::ui {

void save_image(const QImage& image, const Path& path) {
    QImage bgr = image.convertToFormat(QImage::Format_BGR888);
    write_png(path, cv::Mat(bgr.height(), bgr.width(), CV_8UC3, bgr.bits(), bgr.bytesPerLine()));
}

void wait_until_settled() {
    QEventLoop loop;
    QTimer poll;
    int quiet_polls = 0;
    QObject::connect(&poll, &QTimer::timeout, &loop, [&] {
        // A result can start more work a moment later, through a layout or a timer.
        quiet_polls = JobSlot::all_idle() ? quiet_polls + 1 : 0;
        if (quiet_polls == 3) loop.quit();
    });
    poll.start(5);
    loop.exec();
}

}  // namespace depthlens::ui
