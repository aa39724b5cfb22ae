#include "core/io/formats/file_stream.h"

#include <fmt/format.h>

#include "core/base/error.h"

namespace depthlens {

Raster FileStream::read(int index) const {
    if (index < 0 || index >= frame_count_)
        throw InputError(path_, fmt::format("there is no frame {}; its frames are 0 to {}", index, frame_count_ - 1));
    try {
        return decode(index);
    } catch (const FormatError& error) {
        throw InputError(path_, frame_count_ > 1 ? fmt::format("frame {}: {}", index, error.what()) : error.what());
    }
}

void FileStream::set_frame_count(uint64_t count) {
    if (count == 0) throw FormatError("the file holds no frames");
    if (count > max_frames) throw FormatError(fmt::format("it has {} frames; the limit is {}", count, max_frames));
    frame_count_ = static_cast<int>(count);
}

uint32_t little_endian(Bytes bytes, size_t offset, size_t count) {
    require_bytes(offset + count, bytes.size());
    uint32_t value = 0;
    for (size_t i = 0; i < count; ++i) value |= uint32_t{bytes[offset + i]} << (8 * i);
    return value;
}

}  // namespace depthlens
