#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string_view>
#include <vector>

namespace depthlens {

using Path = std::filesystem::path;

/// Up to `count` bytes of a file from `offset` on. Throws InputError if it cannot be read.
std::vector<unsigned char> read_file(const Path& path, uint64_t offset = 0, uint64_t count = UINT64_MAX);

/// A text file as `decode_text` gives it. Throws InputError if the file is binary or absurdly large.
std::string read_text(const Path& path);

/// An open file, read at any offset.
class InputFile {
public:
    /// Throws InputError.
    explicit InputFile(const Path& path);
    InputFile(const InputFile&) = delete;
    InputFile& operator=(const InputFile&) = delete;
    ~InputFile();

    uint64_t size() const { return size_; }

    /// How many bytes were read: fewer than asked at the end of the file, or on a failure. Safe in a C callback.
    size_t read(uint64_t offset, std::span<unsigned char> out) const noexcept;

private:
    int descriptor_ = -1;
    uint64_t size_ = 0;
};

/// A file that appears under its name only when it is whole. Until `commit`, and if anything fails,
/// an older file of that name stays as it was. Failures are InputErrors.
class AtomicFile {
public:
    explicit AtomicFile(const Path& path);
    AtomicFile(const AtomicFile&) = delete;
    AtomicFile& operator=(const AtomicFile&) = delete;
    ~AtomicFile();

    void write(std::span<const unsigned char> bytes);
    void write(std::string_view text);
    void seek(uint64_t offset);
    void commit();

private:
    [[noreturn]] void fail() const;

    Path path_;
    Path target_;     ///< `path_` with links followed
    Path temporary_;  ///< empty for a device or a pipe, which is written directly
    int descriptor_ = -1;
};

template <class Content>
void write_file(const Path& path, const Content& content) {
    AtomicFile file(path);
    file.write(content);
    file.commit();
}

/// With its dot, in lower case.
std::string extension_of(const Path& path);

bool is_folder(const Path& path);

}  // namespace depthlens
