#pragma once

#include <cstdint>
#include <filesystem>

#include "core/base/error.h"

namespace depthlens {

/// What changes when a file is written, replaced or removed.
struct FileStamp {
    bool exists = false;
    uint64_t size = 0;
    std::filesystem::file_time_type written;

    auto operator<=>(const FileStamp&) const = default;
};

FileStamp stamp_of(const std::filesystem::path& path);

/// It ends the work on a sequence, where a damaged frame would only be skipped: the rest would replace good results.
class InputChanged : public InputError {
public:
    using InputError::InputError;
};

/// Throws InputChanged if a file that was there has changed or gone since it had this stamp.
void require_unchanged(const std::filesystem::path& path, const FileStamp& before);

}  // namespace depthlens
