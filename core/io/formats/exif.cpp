#include "core/io/formats/exif.h"

namespace depthlens {

Exif read_exif(Bytes tiff) {
    const auto number = [&](size_t offset, size_t length) {
        size_t value = 0;
        for (size_t i = 0; i < length && offset + length <= tiff.size(); ++i)
            value = value << 8 | tiff[offset + (tiff[0] == 'M' ? i : length - 1 - i)];
        return value;
    };
    const auto value_of = [&](size_t directory, size_t tag, size_t length) -> size_t {
        for (size_t i = 0; directory > 0 && i < number(directory, 2); ++i) {
            if (const size_t entry = directory + 2 + 12 * i; number(entry, 2) == tag) return number(entry + 8, length);
        }
        return 0;
    };
    constexpr size_t orientation_tag = 0x112, photo_directory_tag = 0x8769, focal_length_35mm_tag = 0xA405;
    Exif exif;
    const size_t first = number(4, 4);
    if (const size_t value = value_of(first, orientation_tag, 2); value >= 1 && value <= 8)
        exif.orientation = static_cast<int>(value);
    if (const size_t value = value_of(value_of(first, photo_directory_tag, 4), focal_length_35mm_tag, 2); value > 0)
        exif.focal_length_35mm = static_cast<double>(value);
    return exif;
}

}  // namespace depthlens
