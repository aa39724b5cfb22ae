#include "ui/window/screenshot.h"

#include <QEventLoop>
#include <QImage>
#include <QTimer>

#include "core/io/formats/image_file.h"
#include "ui/widgets/conversions.h"

namespace depthlens::ui {

void save_image(const QImage& image, const Path& path) {
    write_png(path, cv_picture(image));
}

void wait_until_settled(JobSlot::Priority down_to) {
    QEventLoop loop;
    QTimer poll;
    int quiet_polls = 0;
    QObject::connect(&poll, &QTimer::timeout, &loop, [&] {
        // A result can start more work a moment later, through a layout or a timer.
        quiet_polls = JobSlot::all_idle() && JobSlot::all_idle(down_to) ? quiet_polls + 1 : 0;
        if (quiet_polls == 3) loop.quit();
    });
    poll.start(5);
    loop.exec();
}

}  // namespace depthlens::ui
