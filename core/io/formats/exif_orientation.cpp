#include "core/io/formats/exif_orientation.h"

#include "core/io/formats/file_stream.h"

namespace depthlens {

int orientation_in_exif(Bytes exif) {
    constexpr size_t prefix_bytes = 6, entry_bytes = 12, orientation_tag = 0x112;
    if (exif.size() >= prefix_bytes && as_text(exif).starts_with("Exif")) exif = exif.subspan(prefix_bytes);
    const bool big_endian = as_text(exif).starts_with("MM");
    const auto number = [&](size_t offset, size_t length) -> size_t {
        if (offset + length > exif.size()) return 0;
        const uint32_t value = little_endian(exif, offset, length);
        return big_endian ? __builtin_bswap32(value) >> (32 - 8 * length) : value;
    };
    const size_t directory = number(4, 4), end = directory + 2 + entry_bytes * number(directory, 2);
    for (size_t entry = directory + 2; entry < end; entry += entry_bytes) {
        if (number(entry, 2) != orientation_tag) continue;
        const size_t value = number(entry + 8, 2);
        if (value >= 1 && value <= 8) return static_cast<int>(value);
    }
    return 1;
}

}  // namespace depthlens
