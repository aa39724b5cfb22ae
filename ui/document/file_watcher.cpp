#include "ui/document/file_watcher.h"

#include "core/io/formats/file_names.h"

namespace depthlens::ui {

FileWatcher::FileWatcher(Document& document) : document_(document) {
    connect(&timer_, &QTimer::timeout, this, &FileWatcher::poll);
    connect(&document, &Document::opened, this, [this] {
        loaded_.clear();
        looking_.cancel();
        poll();
    });
    timer_.start(300);
}

void FileWatcher::poll() {
    if (!document_.source() || !document_.spec().demo.empty() || looking_.busy() || document_.playing()) return;
    looking_.start([this, info = document_.source()->info(document_.wanted_frame()),
                    given = document_.spec().paths()](const JobSlot::Job& job) {
        std::vector<Path> paths = info.files;
        paths.insert(paths.end(), info.sidecars.begin(), info.sidecars.end());
        for (const Path& path : given) paths.push_back(is_pattern(path) ? path.parent_path() / "." : path);
        Stamps stamps;
        for (const Path& path : paths) stamps[path] = stamp_of(path);
        job.deliver([this, stamps] { compare(stamps); });
    });
}

void FileWatcher::compare(const Stamps& now) {
    bool changed = false;
    for (const auto& [path, stamp] : now) changed |= loaded_.try_emplace(path, stamp).first->second != stamp;
    if (std::exchange(last_seen_, now) != now || !changed) return;
    loaded_ = now;
    document_.reload();
}

}  // namespace depthlens::ui
