#pragma once

#include <string_view>
#include <vector>

#include "core/io/formats/raster_stream.h"

namespace depthlens {

/// What the streams of all formats share. A reader throws FormatError; this names the file and the frame.
class FileStream : public RasterStream {
public:
    int frame_count() const final { return frame_count_; }
    Raster read(int index) const final;
    std::vector<std::string> notes() const final { return notes_; }

protected:
    explicit FileStream(Path path) : path_(std::move(path)) {}

    const Path& path() const { return path_; }
    void add_note(std::string note) { notes_.push_back(std::move(note)); }

    /// Throws FormatError if there are none, or too many.
    void set_frame_count(uint64_t count);

private:
    virtual Raster decode(int index) const = 0;

    Path path_;
    int frame_count_ = 1;
    std::vector<std::string> notes_;
};

inline std::string_view as_text(Bytes bytes) {
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

/// An unsigned number of up to four bytes. Throws FormatError if they are not all there.
uint32_t little_endian(Bytes bytes, size_t offset, size_t count);

}  // namespace depthlens
