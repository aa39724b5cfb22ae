#include "core/base/files.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <fstream>

#include "core/base/error.h"
#include "core/base/file_stamp.h"
#include "core/base/output_streams.h"
#include "core/base/part_files.h"
#include "core/base/text.h"
#include "core/base/text_encoding.h"

namespace depthlens {

namespace fs = std::filesystem;

namespace {

void require_ordinary_file(const Path& path) {
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    if (status.type() == fs::file_type::not_found) throw InputError(path, "no such file; check the path");
    if (error) throw InputError(path, "cannot be read: " + error.message());
    if (fs::is_directory(status)) throw InputError(path, "this is a folder, where a file is needed");
    if (!fs::is_regular_file(status))
        throw InputError(path, "this is not an ordinary file; save the data to one first");
}

/// Until its folder is synced, a power cut can undo a rename. False on a failure, with errno set.
bool sync_folder(const Path& folder) {
    const int descriptor = ::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor < 0) return true;  // a folder may let files be written and not be read
    const int cause = ::fsync(descriptor) == 0 ? 0 : errno;
    ::close(descriptor);
    errno = cause;
    return cause != EIO && cause != ENOSPC && cause != EDQUOT;  // some file systems cannot sync a folder at all
}

}  // namespace

std::vector<unsigned char> read_file(const Path& path, uint64_t offset, uint64_t count) {
    require_ordinary_file(path);
    const FileStamp before = stamp_of(path);
    std::ifstream stream(path, std::ios::binary | std::ios::ate);
    if (!stream) throw InputError(path, "cannot be read: " + std::generic_category().message(errno));
    const auto size = static_cast<uint64_t>(stream.tellg());
    std::vector<unsigned char> bytes(offset < size ? std::min(count, size - offset) : 0);
    stream.seekg(static_cast<std::streamoff>(std::min(offset, size)));
    stream.read(reinterpret_cast<char*>(bytes.data()), static_cast<std::streamsize>(bytes.size()));
    if (stream.bad()) throw InputError(path, "cannot be read: " + std::generic_category().message(errno));
    bytes.resize(static_cast<size_t>(stream.gcount()));
    require_unchanged(path, before);
    return bytes;
}

InputFile::InputFile(const Path& path) {
    require_ordinary_file(path);
    descriptor_ = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor_ < 0) throw InputError(path, "cannot be read: " + std::generic_category().message(errno));
    size_ = static_cast<uint64_t>(std::max<off_t>(0, ::lseek(descriptor_, 0, SEEK_END)));
}

InputFile::~InputFile() {
    ::close(descriptor_);
}

size_t InputFile::read(uint64_t offset, std::span<unsigned char> out) const noexcept {
    size_t done = 0;
    while (done < out.size()) {
        const ssize_t got = ::pread(descriptor_, &out[done], out.size() - done, static_cast<off_t>(offset + done));
        if (got < 0 && errno == EINTR) continue;
        if (got <= 0) break;
        done += static_cast<size_t>(got);
    }
    return done;
}

AtomicFile::AtomicFile(const Path& path) : path_(path) {
    struct stat old {};
    const bool exists = ::stat(path.c_str(), &old) == 0;
    if (const std::optional<int> inherited = descriptor_named(path)) {
        std::fflush(stdout);  // what was printed comes first
        descriptor_ = ::fcntl(*inherited, F_DUPFD_CLOEXEC, 0);
    } else if (exists && !S_ISREG(old.st_mode)) {
        descriptor_ = ::open(path.c_str(), O_WRONLY | O_CLOEXEC);
    } else if (!exists || ::access(path.c_str(), W_OK) == 0) {
        std::error_code ignored;
        target_ = exists ? fs::canonical(path, ignored) : fs::absolute(path, ignored);
        descriptor_ = create_part_file(target_.parent_path(), temporary_);
        if (exists && descriptor_ >= 0) ::fchmod(descriptor_, old.st_mode & 0777);
    }
    if (descriptor_ < 0) fail();
}

AtomicFile::~AtomicFile() {
    if (!temporary_.empty()) {
        ::unlink(temporary_.c_str());
        forget_part_file(temporary_);
    }
    if (descriptor_ >= 0) ::close(descriptor_);
}

void AtomicFile::fail() const {
    const std::string cause =
        errno == ENOENT ? "its folder does not exist" : to_lower(std::generic_category().message(errno));
    throw InputError(path_, "cannot be written: " + cause + "; choose another place");
}

void AtomicFile::write(std::span<const unsigned char> bytes) {
    while (!bytes.empty()) {
        const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR) fail();
        if (written > 0) bytes = bytes.subspan(static_cast<size_t>(written));
    }
}

void AtomicFile::write(std::string_view text) {
    write({reinterpret_cast<const unsigned char*>(text.data()), text.size()});
}

void AtomicFile::seek(uint64_t offset) {
    errno = ESPIPE;
    if (::fcntl(descriptor_, F_GETFL) & O_APPEND) fail();  // it would go on writing at the end
    if (::lseek(descriptor_, static_cast<off_t>(offset), SEEK_SET) < 0) fail();
}

void AtomicFile::commit() {
    if (temporary_.empty()) return;
    if (::fsync(descriptor_) != 0 && errno != EINVAL) fail();
    if (::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
    forget_part_file(temporary_);
    temporary_.clear();
    ::flock(descriptor_, LOCK_UN);
    if (!sync_folder(target_.parent_path())) fail();
}

std::string extension_of(const Path& path) {
    return to_lower(path.extension().string());
}

std::string read_text(const Path& path) {
    constexpr std::uintmax_t largest_bytes = 64U << 20U;
    std::error_code unreadable;  // read_file says why
    const std::uintmax_t size = std::filesystem::file_size(path, unreadable);
    if (!unreadable && size > largest_bytes)
        throw InputError(path, fmt::format("at {} MB this is too large for a text file", size >> 20U));
    return decode_text(read_file(path, 0, largest_bytes), path);
}

bool is_folder(const Path& path) {
    std::error_code ignored;
    return std::filesystem::is_directory(path, ignored);
}

}  // namespace depthlens
