#include "core/io/formats/held_array.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <mutex>

#include "core/io/formats/file_stream.h"
#include "core/io/formats/npy_array.h"

namespace depthlens {
namespace {

constexpr std::string_view held_folders = "/dev/null/held-";  // nothing can exist there

struct HeldArrays {
    std::mutex mutex;
    std::map<Path, const HeldArray*> by_path;
    uint64_t count = 0;
};

/// Never destroyed, as an interpreter may let go of its arrays last.
HeldArrays& held_arrays() {
    static auto* const all = new HeldArrays;
    return *all;
}

class HeldStream : public FileStream {
public:
    HeldStream(const Path& path, ReadAt read, uint64_t length, Purpose purpose)
        : FileStream(path), read_(std::move(read)), array_(read_, length, purpose) {
        set_frame_count(array_.frame_count());
        if (const auto note = array_.note()) add_note(*note);
    }

private:
    Raster decode(int index) const override { return array_.frame(read_, index); }

    ReadAt read_;
    NpyArray array_;
};

}  // namespace

HeldArray::HeldArray(const std::string& name, std::string header, Bytes samples)
    : header_(std::move(header)), samples_(samples) {
    const std::lock_guard lock(held_arrays().mutex);
    // In letters, since a number in a path can be taken for a data set's name or a frame's.
    std::string serial = std::to_string(++held_arrays().count);
    for (char& digit : serial) digit += 'Q' - '0';
    path_ = fmt::format("{}{}/{}.npy", held_folders, serial, name);
    held_arrays().by_path[path_] = this;
}

HeldArray::~HeldArray() {
    const std::lock_guard lock(held_arrays().mutex);
    held_arrays().by_path.erase(path_);
}

RasterStreamPtr HeldArray::open(const Path& path, Purpose purpose) {
    if (!path.native().starts_with(held_folders)) return nullptr;
    const std::lock_guard lock(held_arrays().mutex);
    const auto found = held_arrays().by_path.find(path);
    if (found == held_arrays().by_path.end()) return nullptr;
    const HeldArray& held = *found->second;
    const auto read = [header = held.header_, samples = held.samples_](uint64_t offset, std::span<uchar> out) {
        require_bytes(offset + out.size(), offset < header.size() ? header.size() : header.size() + samples.size());
        if (offset < header.size())
            std::copy_n(&header[offset], out.size(), out.begin());
        else
            std::ranges::copy(samples.subspan(offset - header.size(), out.size()), out.begin());
    };
    return std::make_shared<HeldStream>(path, read, held.header_.size() + held.samples_.size(), purpose);
}

std::string HeldArray::with_plain_names(const std::string& message) {
    std::string plain = message;
    for (size_t start = 0; (start = plain.find(held_folders)) != std::string::npos;) {
        const size_t slash = plain.find('/', start + held_folders.size());
        plain.erase(start, slash == std::string::npos ? slash : slash + 1 - start);
        if (const size_t ending = plain.find(".npy", start); ending != std::string::npos) plain.erase(ending, 4);
    }
    return plain;
}

}  // namespace depthlens
