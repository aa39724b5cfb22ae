#include "core/base/file_stamp.h"

namespace depthlens {

FileStamp stamp_of(const std::filesystem::path& path) {
    std::error_code absent, no_file;
    const auto written = std::filesystem::last_write_time(path, absent);
    return absent ? FileStamp() : FileStamp{true, std::filesystem::file_size(path, no_file), written};
}

void require_unchanged(const std::filesystem::path& path, const FileStamp& before) {
    const FileStamp now = stamp_of(path);
    if (!before.exists || now == before) return;
    throw InputChanged(path, now.exists ? "it changed while it was being read; open it again once it is whole"
                                        : "it vanished while it was being read; put it back, and open it again");
}

}  // namespace depthlens
