#pragma once

#include <map>

#include "core/base/file_stamp.h"
#include "ui/document/document.h"

namespace depthlens::ui {

/// Reloads the document when its files change on disk. It polls, which also works on network drives and for
/// files that are replaced by renaming, and it waits until a file has stopped changing.
class FileWatcher : public QObject {
    Q_OBJECT

public:
    explicit FileWatcher(Document& document);

private:
    using Stamps = std::map<Path, FileStamp>;

    void poll();
    void compare(const Stamps& now);

    Document& document_;
    Stamps loaded_, last_seen_;
    QTimer timer_;
    JobSlot looking_{JobSlot::Priority::Background};
};

}  // namespace depthlens::ui
