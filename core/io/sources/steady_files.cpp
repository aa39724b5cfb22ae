#include "core/io/sources/steady_files.h"

#include <algorithm>
#include <map>

#include "core/base/file_stamp.h"
#include "core/base/files.h"
#include "core/io/recordings/recording.h"

namespace depthlens {
namespace {

using FileStamps = std::map<Path, FileStamp>;

/// Of a folder only a bag's parts count, as results may be written into it.
FileStamps stamps_of(const std::vector<Path>& paths) {
    FileStamps stamps;
    for (const Path& path : paths) {
        std::error_code no_folder;
        for (const Path& part : std::filesystem::directory_iterator(path, no_folder)) {
            if (is_named_as_bag(part)) stamps[part] = stamp_of(part);
        }
        if (!is_folder(path)) stamps[path] = stamp_of(path);
    }
    return stamps;
}

/// A change is reported in place of the damage that it seems to be.
template <class Read>
auto while_unchanged(const FileStamps& stamps, Read read) {
    const auto check = [&] {
        for (const auto& [path, stamp] : stamps) require_unchanged(path, stamp);
    };
    decltype(read()) result;
    try {
        result = read();
    } catch (const InputError&) {
        check();
        throw;
    }
    check();
    return result;
}

class SteadyFiles : public FrameSource {
public:
    explicit SteadyFiles(FrameSourcePtr source) : source_(std::move(source)) {
        const FileStamps last = stamps_of(info_files(source_->frame_count() - 1));
        for (const auto& [path, stamp] : stamps_of(info_files(0)))
            (last.contains(path) ? shared_ : ends_)[path] = stamp;
        ends_.insert(last.begin(), last.end());
    }

    std::string name() const override { return source_->name(); }
    int frame_count() const override { return source_->frame_count(); }
    double frames_per_second() const override { return source_->frames_per_second(); }
    bool has_steady_range() const override { return source_->has_steady_range(); }
    FrameInfo info(int index) const override { return source_->info(index); }

    FramePtr frame(int index, const Context& context) const override {
        FileStamps stamps = shared_;
        stamps.merge(stamps_of(info_files(index)));
        return while_unchanged(stamps, [&] {
            if (std::ranges::any_of(stamps, [](const auto& entry) { return !entry.second.exists; })) require_ends();
            return source_->frame(index, context);
        });
    }

private:
    std::vector<Path> info_files(int index) const { return source_->info(index).files; }

    /// One absent file is a missing frame. If the first or the last has gone too, the sequence is going.
    void require_ends() const {
        for (const auto& [path, stamp] : ends_) {
            if (!stamp_of(path).exists) require_unchanged(path, stamp);
        }
    }

    FrameSourcePtr source_;
    FileStamps shared_, ends_;
};

}  // namespace

FrameSourcePtr with_steady_files(const std::vector<Path>& paths, const std::function<FrameSourcePtr()>& open) {
    return while_unchanged(stamps_of(paths), [&]() -> FrameSourcePtr {
        FrameSourcePtr source = open();
        return source ? std::make_shared<SteadyFiles>(std::move(source)) : nullptr;
    });
}

}  // namespace depthlens
